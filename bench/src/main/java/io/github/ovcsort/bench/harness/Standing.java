package io.github.ovcsort.bench.harness;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** All the timings of one contender in one race. A single failure voids the rest. */
record Standing(String name, List<Timing> timings) {
    /** One for each contender of a race, in the order of their first timings. */
    static List<Standing> of(List<Timing> race) {
        return grouped(race, Timing::contender).stream()
                .map(timings -> new Standing(timings.get(0).contender(), timings))
                .toList();
    }

    /** The groups of items that have equal keys, in the order of their first items. */
    static <T> List<List<T>> grouped(List<T> items, Function<T, Object> key) {
        return List.copyOf(items.stream()
                .collect(groupingBy(key, LinkedHashMap::new, toList()))
                .values());
    }

    /** The names of all the counts in these timings. */
    static List<String> countNames(List<Timing> timings) {
        return timings.stream()
                .flatMap(timing -> timing.usage().counts().keySet().stream())
                .distinct()
                .toList();
    }

    Optional<String> failure() {
        return timings.stream().filter(Timing::failed).map(Timing::failure).findFirst();
    }

    boolean failed() {
        return failure().isPresent();
    }

    double seconds() {
        return median(all(Usage::seconds));
    }

    double fastest() {
        return all(Usage::seconds).min().orElseThrow();
    }

    double slowest() {
        return all(Usage::seconds).max().orElseThrow();
    }

    double cpuSeconds() {
        return median(all(Usage::cpuSeconds));
    }

    long peakKiB() {
        return (long) all(usage -> (double) usage.peakKiB()).max().orElseThrow();
    }

    /** The median of a count, or NaN if this contender has none of that name. */
    double count(String name) {
        return failed() ? Double.NaN : median(all(usage -> usage.counts().getOrDefault(name, Double.NaN)));
    }

    private DoubleStream all(ToDoubleFunction<Usage> figure) {
        return timings.stream().map(Timing::usage).mapToDouble(figure);
    }

    private static double median(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
