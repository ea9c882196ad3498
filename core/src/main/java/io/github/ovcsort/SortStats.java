package io.github.ovcsort;

import io.github.ovcsort.internal.config.Stats;
import java.time.Duration;

/** The figures of one sort at one moment. They do not change afterwards, and any thread may read them. */
public final class SortStats {
    /** How a sort has ended, if it has. */
    public enum Outcome {
        /** It has not ended. Only progress reports have this outcome. */
        RUNNING,
        /** The whole result was delivered. */
        COMPLETED,
        /** The source, a user's function or the sort itself failed. */
        FAILED,
        /** The subscriber cancelled, or the stream was closed before its end. */
        CANCELLED
    }

    private final Stats stats;

    SortStats(Stats stats) {
        this.stats = stats;
    }

    /** How the sort has ended, if it has. */
    public Outcome outcome() {
        return Outcome.valueOf(stats.state().name());
    }

    /** The elements taken from the source, those dropped on arrival included. */
    public long recordsIn() {
        return stats.recordsIn();
    }

    /** The elements delivered. */
    public long recordsOut() {
        return stats.recordsOut();
    }

    /** The runs formed on disk, not counting those that merging made of them. */
    public long runs() {
        return stats.runs();
    }

    /** The most merges of runs that a record went through: 0 with no spill, and 1 when one merge suffices. */
    public int mergePasses() {
        return stats.mergePasses();
    }

    /** The bytes written to disk in all passes, after compression. */
    public long spilledBytes() {
        return stats.spilledBytes();
    }

    /** The most bytes on disk at one time, which is what {@link SortOptions#maxSpill} limits. */
    public long peakSpillBytes() {
        return stats.peakSpillBytes();
    }

    /** The most of its budget that the sort has claimed at one time. */
    public long peakMemoryBytes() {
        return stats.peakMemoryBytes();
    }

    /** The time since the sort started, waiting for its source and its subscriber included. */
    public Duration elapsed() {
        return Duration.ofNanos(stats.elapsedNanos());
    }

    /** One line for people to read. Its wording may change. */
    @Override
    public String toString() {
        return stats.toString();
    }
}
