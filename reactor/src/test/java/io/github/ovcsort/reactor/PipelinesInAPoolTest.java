package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortOptions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Requests of several sorts each, far more than their pool admits at once. */
class PipelinesInAPoolTest {
    private static final int REQUESTS = 32;
    private static final int COUNT = 6000;
    private static final List<Integer> SORTED =
            IntStream.range(0, COUNT).boxed().toList();
    private static final Duration WAIT = Duration.ofSeconds(60);

    private final MemoryPool pool = MemoryPool.of(1 << 20);
    private final SortOptions options = SortOptions.defaults().pool(pool).waitForPool(WAIT);
    private final OvcSort<Integer> sort = OvcSort.by((Integer number) -> number, options);
    private final Flux<Integer> shuffled = Flux.range(0, COUNT).map(number -> number * 7 % COUNT);

    static Stream<Map.Entry<String, BiFunction<Flux<Integer>, OvcSort<Integer>, Flux<Integer>>>> shapes() {
        return Stream.of(
                Map.entry("chain", (sorted, sort) -> sorted.transform(sort)),
                Map.entry(
                        "chain through share", (sorted, sort) -> sorted.share().transform(sort)),
                Map.entry("zip", (sorted, sort) -> sorted.zipWith(sorted.hide(), Math::max)),
                Map.entry(
                        "zip, sorted again",
                        (sorted, sort) -> sorted.zipWith(sorted, Math::max).transform(sort)),
                Map.entry("zip of flatMaps", (sorted, sort) -> {
                    Flux<Integer> inner = Flux.range(0, 1).hide().flatMap(one -> sorted);
                    return inner.zipWith(inner, Math::max);
                }),
                Map.entry(
                        "mergeComparing",
                        (sorted, sort) -> Flux.mergeComparing(sorted, sorted).distinctUntilChanged()),
                Map.entry(
                        "join",
                        (sorted, sort) -> SortedFlux.join(sorted, left -> left, sorted, right -> right, JoinType.INNER)
                                .map(Joined::left)),
                Map.entry(
                        "a sort that is subscribed later",
                        (sorted, sort) -> sorted.window(COUNT / 2).concatMap(half -> half.transform(sort))));
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void allFinishWithASubscriberEach(
            Map.Entry<String, BiFunction<Flux<Integer>, OvcSort<Integer>, Flux<Integer>>> shape) {
        var results = Stream.generate(() -> request(shape.getValue()).toFuture())
                .limit(REQUESTS)
                .toList();

        assertThat(results).allSatisfy(result -> assertThat(result.join()).isEqualTo(SORTED));
        assertThat(pool.peakBytes()).isEqualTo(pool.limitBytes());
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void allFinishWithinOneFlatMap(
            Map.Entry<String, BiFunction<Flux<Integer>, OvcSort<Integer>, Flux<Integer>>> shape) {
        Flux<List<Integer>> results = Flux.range(0, REQUESTS).flatMap(number -> request(shape.getValue()));

        assertThat(results.collectList().block()).hasSize(REQUESTS).containsOnly(SORTED);
    }

    @Test
    void aSortOfManyMergedSortsGetsItsPlace() {
        Flux<Integer> all = Flux.range(0, REQUESTS)
                .flatMap(number -> shuffled.transform(sort))
                .transform(sort.distinct());

        assertThat(all.collectList().block()).isEqualTo(SORTED);
    }

    private Mono<List<Integer>> request(BiFunction<Flux<Integer>, OvcSort<Integer>, Flux<Integer>> shape) {
        return shape.apply(shuffled.transform(sort), sort).collectList().subscribeOn(Schedulers.parallel());
    }
}
