package io.github.ovcsort.kafka.internal.manifest;

/** The offsets of a partition from {@code start} up to, but without, {@code end}. */
public record PartitionRange(int partition, long start, long end) {}
