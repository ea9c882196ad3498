package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.records.Method;
import io.github.ovcsort.bench.records.RecordSort;
import io.github.ovcsort.bench.records.RecordSort.Scale;
import java.util.List;
import java.util.stream.Stream;

/** Elements of five fields by (String, Instant descending, long), beside {@code Flux.sort}. */
final class RecordsSuite implements Suite {
    @Override
    public List<Race> races(Workspace workspace) {
        return List.of(
                race("tiny", Scale.TINY, 100),
                race("in-memory", Scale.IN_MEMORY, workspace.records() / 10),
                race("large", Scale.LARGE, workspace.records()));
    }

    private static Race race(String shape, Scale scale, int count) {
        List<Contender> contenders = Stream.of(Method.values())
                .map(method -> Contender.selfTimed(
                        method.label(), jvm(method, scale).command(RecordSort.class, method, scale, count)))
                .toList();
        return new Race("records", shape, count, contenders);
    }

    private static Jvm jvm(Method method, Scale scale) {
        return switch (scale) {
            case TINY -> Jvm.withHeap("128m");
            case IN_MEMORY -> Jvm.withAmpleHeap();
            case LARGE -> method == Method.FLUX_SORT ? Jvm.withAmpleHeap() : Jvm.withHeap("128m");
        };
    }
}
