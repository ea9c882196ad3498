package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.config.Stats;

/** The part of an operator's statistics that comes from what it holds. */
public record Footprint(long runs, int mergePasses, long spilledBytes, long peakSpillBytes, long peakMemoryBytes) {
    public Stats toStats(Stats.State state, long recordsIn, long recordsOut, long nanos) {
        return new Stats(
                state, recordsIn, recordsOut, runs, mergePasses, spilledBytes, peakSpillBytes, peakMemoryBytes, nanos);
    }
}
