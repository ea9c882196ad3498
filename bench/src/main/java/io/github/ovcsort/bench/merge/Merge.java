package io.github.ovcsort.bench.merge;

import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.reactor.SortedFlux;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;

/** Times a merge of 1,000 ordered lists of random {@code Long}s into one list. */
public enum Merge {
    SORTED_FLUX,
    MERGE_COMPARING;

    private static final int SOURCES = 1000;

    public static void main(String[] args) {
        Merge merge = valueOf(args[0]);
        int perSource = Math.max(1, Integer.parseInt(args[1]) / SOURCES);
        SplittableRandom random = new SplittableRandom(1);
        List<List<Long>> lists = Stream.generate(
                        () -> random.longs(perSource).sorted().boxed().toList())
                .limit(SOURCES)
                .toList();
        List<Long> expected = lists.stream().flatMap(List::stream).sorted().toList();
        List<Flux<Long>> sources = lists.stream().map(Flux::fromIterable).toList();

        Stopwatch.reportWarm(
                2, repeat -> merge.of(sources).collectList().blockOptional().orElseThrow(), merged -> {
                    if (!merged.equals(expected)) {
                        throw new IllegalStateException("The merge differs from a sort of all the sources.");
                    }
                });
    }

    @SuppressWarnings({"unchecked", "rawtypes"}) // mergeComparing takes its sources only as an array.
    private Flux<Long> of(List<Flux<Long>> sources) {
        return switch (this) {
            case SORTED_FLUX -> SortedFlux.merge((Long value) -> value, sources);
            case MERGE_COMPARING -> Flux.<Long>mergeComparing(Comparator.naturalOrder(), sources.toArray(new Flux[0]));
        };
    }
}
