package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.records.Method;
import io.github.ovcsort.bench.records.OrderBy;
import io.github.ovcsort.bench.records.RecordSort;
import io.github.ovcsort.bench.records.RecordSort.Scale;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The operator beside {@code Flux.sort}, from ten elements to ten million.
 *
 * <p>The elements are records of five fields, each with a string of its own. The shapes {@code time-N} sort by an
 * {@code Instant}, and {@code compound-N} by the string and then the {@code Instant}, descending. Ours has a budget of 64 MiB.
 *
 * <ul>
 *   <li>Up to 100,000 elements, a time is the mean of a second of sorts, after three seconds of them, in a heap of 512 MiB.
 *   <li>{@code new-jvm} is a JVM's first sort of ten million, and {@code warm} its third. Ours spills, in a heap of 256 MiB,
 *       while {@code Flux.sort} has 4 GiB.
 * </ul>
 *
 * <p>The contenders are {@code ovc}, {@code ovc-bean} (the same fields in a bean), {@code ovc-comparator}
 * ({@code SortKey.comparing}) and {@code flux-sort}.
 */
final class RecordsSuite implements Suite {
    @Override
    public List<Race> races(Workspace workspace) {
        List<Race> races = new ArrayList<>();
        for (OrderBy by : OrderBy.values()) {
            for (int count = 10; count <= workspace.records() / 100; count *= 10) {
                races.add(race(by, String.valueOf(count), Scale.REPEATED, count));
            }
            races.add(race(by, "new-jvm", Scale.NEW_JVM, workspace.records()));
            races.add(race(by, "warm", Scale.WARM, workspace.records()));
        }
        return races;
    }

    private static Race race(OrderBy by, String size, Scale scale, int count) {
        List<Contender> contenders = Stream.of(Method.values())
                .map(method -> Contender.selfTimed(
                        method.label(), jvm(method, scale).command(RecordSort.class, method, by, scale, count)))
                .toList();
        return new Race("records", by.name().toLowerCase(Locale.ROOT) + "-" + size, count, contenders);
    }

    private static Jvm jvm(Method method, Scale scale) {
        if (scale == Scale.REPEATED) {
            return Jvm.withHeap("512m");
        }
        return method == Method.FLUX_SORT ? Jvm.withAmpleHeap() : Jvm.withHeap("256m");
    }
}
