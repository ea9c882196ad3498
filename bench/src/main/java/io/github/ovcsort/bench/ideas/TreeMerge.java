package io.github.ovcsort.bench.ideas;

import io.github.ovcsort.bench.harness.Counts;
import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.bench.lines.LineShape;

/** Times a merge of runs in memory, and counts the key bytes that it compares. */
public enum TreeMerge {
    CODES,
    PLAIN;

    /** About as many leaves as the engine's tree has while it forms runs. */
    private static final int RUNS = 64;

    public static void main(String[] args) {
        boolean codes = valueOf(args[0]) == CODES;
        int records = Integer.parseInt(args[2]);
        SortedRuns runs = new SortedRuns(LineShape.valueOf(args[1]).lines(records), RUNS);
        Stopwatch.reportWarm(3, repeat -> codes ? runs.mergeByCodes() : runs.mergeByKeys(), runs::check);
        long compared = codes ? runs.bytesComparedByCodes() : runs.bytesComparedByKeys();
        Counts.report("Key bytes compared", (double) compared / records);
    }
}
