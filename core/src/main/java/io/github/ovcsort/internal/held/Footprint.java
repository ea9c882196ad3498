package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.config.Stats;
import io.github.ovcsort.internal.spool.SpoolStore;

/** The part of an operator's statistics that comes from what it holds. */
public record Footprint(long runs, int mergePasses, long spilledBytes, long peakSpillBytes, long peakMemory) {
    Footprint(long runs, int mergePasses, SpoolStore disk, long peakMemory) {
        this(runs, mergePasses, disk.bytesWritten(), disk.peakBytes(), peakMemory);
    }

    public Stats toStats(Stats.State state, long recordsIn, long recordsOut, long nanos) {
        return new Stats(
                state, recordsIn, recordsOut, runs, mergePasses, spilledBytes, peakSpillBytes, peakMemory, nanos);
    }
}
