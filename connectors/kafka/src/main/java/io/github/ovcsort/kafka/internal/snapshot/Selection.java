package io.github.ovcsort.kafka.internal.snapshot;

import io.github.ovcsort.kafka.internal.client.ClientConfig;
import io.github.ovcsort.kafka.internal.client.TopicAddress;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The records that a snapshot is to hold, and the way to them.
 *
 * @param partitions in ascending order, or empty for all
 * @param from the earliest timestamp, in milliseconds
 * @param to the first timestamp that is too late
 * @param after the export at whose end offsets it starts
 */
public record Selection(
        ClientConfig config,
        String topic,
        List<Integer> partitions,
        @Nullable Long from,
        @Nullable Long to,
        @Nullable Manifest after,
        Duration timeout) {

    public Selection {
        if (from != null && to != null && from > to) {
            throw new IllegalArgumentException("from (" + Instant.ofEpochMilli(from) + ") is later than to ("
                    + Instant.ofEpochMilli(to) + "). Swap them.");
        }
    }

    public Selection withPartitions(List<Integer> partitions) {
        return new Selection(config, topic, partitions, from, to, after, timeout);
    }

    public Selection withTimes(@Nullable Long from, @Nullable Long to) {
        return new Selection(config, topic, partitions, from, to, after, timeout);
    }

    public Selection withAfter(Manifest after) {
        return new Selection(config, topic, partitions, from, to, after, timeout);
    }

    public Selection withTimeout(Duration timeout) {
        return new Selection(config, topic, partitions, from, to, after, timeout);
    }

    public TopicAddress address() {
        return new TopicAddress(config, topic, timeout);
    }

    boolean isTooEarly(long timestamp) {
        return from != null && timestamp < from;
    }

    boolean isTooLate(long timestamp) {
        return to != null && timestamp >= to;
    }

    /** How messages name a record. */
    public String place(int partition, long offset) {
        return address().place(partition, offset);
    }
}
