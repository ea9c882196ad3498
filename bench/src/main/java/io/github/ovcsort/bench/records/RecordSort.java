package io.github.ovcsort.bench.records;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.bench.records.Method.Sorter;

/** Times one {@link Method} at one size, from subscribing until the last element is out. Making the elements is part of it. */
public final class RecordSort {
    /** How a size is measured. */
    public enum Scale {
        /** The mean of a second of sorts, each of other elements, after three seconds of them. */
        REPEATED,
        /** The first sort of a JVM. */
        NEW_JVM,
        /** The third. */
        WARM
    }

    private static final long SECOND = 1_000_000_000;

    private final Sorter<?> sorter;
    private final OrderBy by;
    private final int count;

    private RecordSort(Method method, OrderBy by, int count) {
        this.sorter = method.sorter(by, SortOptions.defaults().memory("64MiB"));
        this.by = by;
        this.count = count;
    }

    public static void main(String[] args) {
        RecordSort sort = new RecordSort(Method.valueOf(args[0]), OrderBy.valueOf(args[1]), Integer.parseInt(args[3]));
        Stopwatch.report(
                switch (Scale.valueOf(args[2])) {
                    case REPEATED -> {
                        sort.meanNanos(3 * SECOND);
                        double nanos = sort.meanNanos(SECOND);
                        sort.checkedNanos();
                        yield nanos;
                    }
                    case NEW_JVM -> sort.checkedNanos();
                    case WARM -> {
                        sort.checkedNanos();
                        sort.checkedNanos();
                        yield sort.checkedNanos();
                    }
                });
    }

    private double meanNanos(long leastNanos) {
        long start = System.nanoTime();
        int sorts = 0;
        do {
            sorter.sorted(sorts++ * count & 0xFFFFFFF, count).blockLast();
        } while (System.nanoTime() - start < leastNanos);
        return (double) (System.nanoTime() - start) / sorts;
    }

    private double checkedNanos() {
        OrderCheck check = new OrderCheck(by);
        long start = System.nanoTime();
        sorter.sorted(0, count).doOnNext(check).blockLast();
        long nanos = System.nanoTime() - start;
        check.requireSum(OrderCheck.sumOfDigests(0, count));
        return (double) nanos;
    }
}
