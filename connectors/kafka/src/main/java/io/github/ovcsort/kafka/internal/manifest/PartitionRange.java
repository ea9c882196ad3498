package io.github.ovcsort.kafka.internal.manifest;

import org.jspecify.annotations.Nullable;

/**
 * The offsets of a partition from {@code start} up to, but without, {@code end}.
 *
 * @param leaderEpoch an epoch in which the log reached up to {@code end}. A broker can tell from it whether the log has
 *     been cut back since. Null before version 3, and if the broker keeps no epochs.
 * @param time when reading began, in epoch milliseconds. Null before version 3.
 * @param takenUp what the export before this one had deferred
 * @param deferred what this export leaves to the next
 */
public record PartitionRange(
        int partition,
        long start,
        long end,
        @Nullable Integer leaderEpoch,
        @Nullable Long time,
        @Nullable Deferred takenUp,
        @Nullable Deferred deferred) {
    /** This partition in a later export that does not read it. */
    public PartitionRange carriedOver() {
        return new PartitionRange(partition, end, end, leaderEpoch, time, null, deferred);
    }
}
