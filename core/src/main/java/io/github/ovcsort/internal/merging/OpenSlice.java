package io.github.ovcsort.internal.merging;

import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.run.DiskAccess;
import io.github.ovcsort.internal.slice.Merge;
import io.github.ovcsort.internal.slice.Slice;
import org.jspecify.annotations.Nullable;

/** A slice that has been cut and not yet released, with its merge once that has begun. One job at a time uses it. */
final class OpenSlice {
    private final Slice slice;
    private final Rules rules;
    private @Nullable Merge merge;
    private @Nullable DiskAccess disk;

    OpenSlice(Slice slice, Rules rules) {
        this.slice = slice;
        this.rules = rules;
    }

    boolean isLast() {
        return slice.isLast();
    }

    /** The merge, which the first call begins. That reads and compares. */
    Merge merge(DiskRuns runs, Slicing slicing) {
        if (merge == null) {
            disk = slice.isOnDisk() ? runs.borrowAccess(slicing) : null;
            merge = new Merge(slice, rules, disk);
        }
        return merge;
    }

    /** Ends the merge and gives up its buffers. Until the slice is released, another can begin, unless the slice is whole. */
    void close(DiskRuns runs) {
        if (merge != null) {
            merge.close();
            merge = null;
        }
        if (disk != null && !slice.isLast()) {
            runs.giveBack(disk);
        }
        disk = null;
    }

    void release() {
        slice.release();
    }
}
