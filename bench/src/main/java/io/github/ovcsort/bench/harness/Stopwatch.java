package io.github.ovcsort.bench.harness;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Times work inside a contender's process, and carries the time to the harness. */
public final class Stopwatch {
    private static final String PREFIX = "seconds=";

    private Stopwatch() {}

    /**
     * Repeats {@code work} to warm up and then as often again, and prints the mean time of the second half. Every
     * result is checked, off the clock.
     */
    public static <R> void reportWarm(int repeats, IntFunction<R> work, Consumer<R> check) {
        meanNanos(repeats, work, check);
        report(meanNanos(repeats, work, check));
    }

    public static void report(double nanos) {
        System.out.println(PREFIX + nanos / 1e9);
    }

    private static <R> double meanNanos(int repeats, IntFunction<R> work, Consumer<R> check) {
        double total = 0;
        for (int repeat = 0; repeat < repeats; repeat++) {
            long start = System.nanoTime();
            R result = work.apply(repeat);
            total += (double) (System.nanoTime() - start);
            check.accept(result);
        }
        return total / repeats;
    }

    static double secondsIn(List<String> printed) {
        return printed.stream()
                .filter(line -> line.startsWith(PREFIX))
                .mapToDouble(line -> Double.parseDouble(line.substring(PREFIX.length())))
                .findFirst()
                .orElseThrow(() -> new TrialFailure("it reported no time"));
    }
}
