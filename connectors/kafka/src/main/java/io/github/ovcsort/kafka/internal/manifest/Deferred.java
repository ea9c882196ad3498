package io.github.ovcsort.kafka.internal.manifest;

/**
 * The records below a partition's end that were too late for an export. Timestamps may be in any order, so they can lie
 * among records that it has.
 *
 * @param offset that of the first of them
 * @param timestamp the earliest that they can have. The export has every record that is earlier.
 * @param tombstones how many of them are deletions
 */
public record Deferred(long offset, long timestamp, long tombstones) {}
