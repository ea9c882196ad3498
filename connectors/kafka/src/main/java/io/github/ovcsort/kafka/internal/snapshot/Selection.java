package io.github.ovcsort.kafka.internal.snapshot;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.client.ClientConfig;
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

    /** Null unless the snapshot goes on from an earlier export. */
    public @Nullable Increment increment() {
        return after == null ? null : new Increment(this, after);
    }

    boolean admits(long timestamp) {
        return !isTooEarly(timestamp) && (to == null || timestamp < to);
    }

    boolean isTooEarly(long timestamp) {
        return from != null && timestamp < from;
    }

    /** How messages name a record. */
    public String place(int partition, long offset) {
        return "Topic " + Texts.quote(topic) + ", partition " + partition + ", offset " + offset;
    }
}
