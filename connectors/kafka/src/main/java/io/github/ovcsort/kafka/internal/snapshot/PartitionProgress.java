package io.github.ovcsort.kafka.internal.snapshot;

import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.kafka.internal.manifest.PartitionRange;

/** How far a partition has been read. */
final class PartitionProgress {
    final PartitionRange range;

    /** The next offset to read. It may lie past the end. */
    long position;

    /** Holds until a record proves the broker's index wrong. */
    boolean tooEarly;

    PartitionProgress(Bounds.ReadPlan plan) {
        range = plan.range();
        position = range.start();
        tooEarly = plan.presumedTooEarly();
    }

    PartitionProgress(SavedState.Reader saved) {
        range = new PartitionRange(saved.takeInt(), saved.takeLong(), saved.takeLong());
        position = saved.takeLong();
        tooEarly = saved.takeBoolean();
    }

    void save(SavedState.Writer state) {
        state.put(range.partition()).put(range.start()).put(range.end());
        state.put(position).put(tooEarly);
    }

    long offsetsPassed() {
        return Math.min(position, range.end()) - range.start();
    }

    /** A partition whose records are all too early has an empty range, though it had to be read to be sure. */
    PartitionRange covered() {
        return tooEarly ? new PartitionRange(range.partition(), range.end(), range.end()) : range;
    }
}
