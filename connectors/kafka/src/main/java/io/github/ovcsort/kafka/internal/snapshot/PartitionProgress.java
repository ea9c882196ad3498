package io.github.ovcsort.kafka.internal.snapshot;

import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.kafka.internal.manifest.Deferred;
import io.github.ovcsort.kafka.internal.manifest.PartitionRange;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** How far a partition has been read, and what has been seen on the way. A checkpoint holds all of it. */
final class PartitionProgress {
    /** In place of an epoch or an offset. */
    static final int NONE = -1;

    final int partition;

    /** The first offset that is read. */
    final long first;

    /** The offset up to which it must be read. A gap can move it up, as {@link Gaps} explains. */
    long target;

    /** The next offset to read. It may lie past the target. */
    long position;

    /**
     * The end that the manifest gives: the first target, or the offset after the last record if that is later. It leaves
     * out any markers beyond both, since a consumer does not learn their epochs.
     */
    long end;

    /** An epoch in which the log reached up to {@link #end}. */
    int leaderEpoch;

    /** All committed records so far, whatever their timestamps. */
    long recordsSeen;

    /** Holds until a record proves the broker's index wrong. */
    boolean allTooEarly;

    /** Whether a gap was met so late that a tombstone may have come and gone since reading began. */
    boolean needsRecount;

    /** The tombstones that were found of those that the export before had deferred. */
    long tombstonesTakenUp;

    private long firstDeferred = NONE;
    private long tombstonesDeferred;

    /** @param allTooEarly whether the broker's index knows of no record in the whole log that is late enough */
    PartitionProgress(int partition, long first, long end, int leaderEpoch, boolean allTooEarly) {
        this.partition = partition;
        this.first = first;
        this.target = end;
        this.position = first;
        this.end = end;
        this.leaderEpoch = leaderEpoch;
        this.allTooEarly = allTooEarly;
    }

    static PartitionProgress restore(SavedState.Reader saved) {
        PartitionProgress progress = new PartitionProgress(
                saved.takeInt(), saved.takeLong(), saved.takeLong(), saved.takeInt(), saved.takeBoolean());
        progress.target = saved.takeLong();
        progress.position = saved.takeLong();
        progress.recordsSeen = saved.takeLong();
        progress.needsRecount = saved.takeBoolean();
        progress.tombstonesTakenUp = saved.takeLong();
        progress.firstDeferred = saved.takeLong();
        progress.tombstonesDeferred = saved.takeLong();
        return progress;
    }

    void save(SavedState.Writer state) {
        state.put(partition).put(first).put(end).put(leaderEpoch).put(allTooEarly);
        // The epoch vouches for no offset past the end, and only a gap lies between the two.
        state.put(target).put(isDone() ? position : Math.min(position, end));
        state.put(recordsSeen).put(needsRecount).put(tombstonesTakenUp);
        state.put(firstDeferred).put(tombstonesDeferred);
    }

    boolean isDone() {
        return position >= target;
    }

    long offsetsPassed() {
        return Math.min(position, target) - first;
    }

    /** Moves past a record that lies below the target. */
    void pass(ConsumerRecord<?, ?> record) {
        position = record.offset() + 1;
        end = Math.max(end, position);
        recordsSeen++;
    }

    /** Leaves a record to the next increment. */
    void defer(ConsumerRecord<?, ?> record) {
        firstDeferred = firstDeferred == NONE ? record.offset() : firstDeferred;
        tombstonesDeferred += record.value() == null ? 1 : 0;
    }

    /**
     * The range for the manifest. A partition whose records are all too early has an empty one, though it had to be read
     * to be sure.
     *
     * @param before null unless the snapshot is an increment
     * @param to the first timestamp that was too late
     */
    PartitionRange range(@Nullable PartitionRange before, long time, @Nullable Long to) {
        return new PartitionRange(
                partition,
                before != null ? before.end() : allTooEarly ? end : first,
                end,
                leaderEpoch == NONE ? null : leaderEpoch,
                time,
                before == null ? null : before.deferred(),
                firstDeferred == NONE || to == null ? null : new Deferred(firstDeferred, to, tombstonesDeferred));
    }
}
