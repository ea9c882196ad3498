package io.github.ovcsort.bench.kernels;

import io.github.ovcsort.bench.ideas.SortedRuns;
import io.github.ovcsort.bench.lines.LineShape;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A record's way through a tree of 64 leaves. */
public class TreeKernel extends Kernel {
    @Param({"RANDOM", "URLS"})
    public LineShape shape = LineShape.RANDOM;

    private SortedRuns runs = new SortedRuns(new byte[0][], 0);

    @Setup
    public void sortRuns() {
        runs = new SortedRuns(shape.lines(RECORDS), 64);
    }

    @Benchmark
    public int[] codes() {
        return runs.mergeByCodes();
    }

    @Benchmark
    public int[] plainKeys() {
        return runs.mergeByKeys();
    }
}
