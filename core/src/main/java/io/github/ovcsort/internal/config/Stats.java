package io.github.ovcsort.internal.config;

import io.github.ovcsort.internal.bytes.Sizes;

/** The values behind {@code SortStats}. */
public record Stats(
        State state,
        long recordsIn,
        long recordsOut,
        long runs,
        int mergePasses,
        long spilledBytes,
        long peakSpillBytes,
        long peakMemoryBytes,
        long elapsedNanos) {

    /** How far a sort has come. */
    public enum State {
        RUNNING,
        COMPLETED,
        FAILED,
        CANCELLED
    }

    @Override
    public String toString() {
        return state + ": " + Sizes.count(recordsIn) + " records in, " + Sizes.count(recordsOut) + " out, "
                + Sizes.count(runs, "run", "runs") + ", " + Sizes.count(mergePasses, "merge pass", "merge passes")
                + ", " + Sizes.format(spilledBytes) + " spilled, peak memory " + Sizes.format(peakMemoryBytes) + ", "
                + Sizes.count(elapsedNanos / 1_000_000) + " ms";
    }
}
