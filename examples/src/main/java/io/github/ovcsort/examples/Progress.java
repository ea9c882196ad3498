package io.github.ovcsort.examples;

import static java.util.Locale.ROOT;

import io.github.ovcsort.SortStats;
import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/** Prints a sort's progress once a second, and its statistics at the end. */
final class Progress {
    private static final double MIB = 1 << 20;

    private final PrintStream out;
    private final long start = System.nanoTime();
    private double nextUpdate = 1;
    private @Nullable SortStats last;

    Progress(PrintStream out) {
        this.out = out;
    }

    synchronized void update(SortStats stats) {
        if (seconds() >= nextUpdate) {
            nextUpdate = Math.floor(seconds()) + 1;
            out.printf(
                    ROOT,
                    "%5.1f s  in %,10d  out %,10d  runs %d%n",
                    seconds(),
                    stats.recordsIn(),
                    stats.recordsOut(),
                    stats.runs());
        }
    }

    synchronized void finish(SortStats stats) {
        last = stats;
    }

    synchronized void printStatistics() {
        if (last != null) {
            out.printf(ROOT, "%nRecords       %,d%n", last.recordsOut());
            out.printf(ROOT, "Time          %.1f s%n", seconds());
            out.printf(ROOT, "Runs on disk  %d%n", last.runs());
            out.printf(ROOT, "Merge passes  %d%n", last.mergePasses());
            out.printf(ROOT, "Spilled       %.1f MiB%n", last.spilledBytes() / MIB);
            out.printf(ROOT, "Peak memory   %.1f MiB%n", last.peakMemoryBytes() / MIB);
        }
    }

    private double seconds() {
        return (System.nanoTime() - start) / 1e9;
    }
}
