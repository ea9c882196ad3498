package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.error.UnsupportedTypeException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

class SortedMergeTest {
    @Test
    void tiesGoToTheEarlierSource() {
        Flux<String> merged = SortedFlux.merge(
                text -> text.charAt(0), List.of(Flux.just("1a", "2a", "2b"), Flux.just("1c", "2c"), Mono.just("0d")));

        assertThat(merged.collectList().block()).containsExactly("0d", "1a", "1c", "2a", "2b", "2c");
    }

    @Test
    void aThousandSourcesMergeIntoOneOrder() {
        List<Flux<Integer>> sources = IntStream.range(0, 1000)
                .mapToObj(source -> Flux.range(0, 100).map(i -> i * 1000 + source))
                .toList();

        assertThat(SortedFlux.merge(i -> i, sources).collectList().block())
                .isEqualTo(IntStream.range(0, 100_000).boxed().toList());
    }

    @Test
    void noSourcesAndEmptySourcesCompleteWithoutDemand() {
        StepVerifier.create(SortedFlux.<Integer>merge(i -> i, List.of()), 0).verifyComplete();
        StepVerifier.create(SortedFlux.<Integer>merge(i -> i, List.of(Flux.empty(), Flux.empty())), 0)
                .verifyComplete();
    }

    @Test
    void aSourceThatHasAlreadyFailedGivesItsErrorAndTheOthersAreCancelled() {
        RuntimeException failure = new IllegalStateException("gone");
        TestPublisher<Integer> before = TestPublisher.create();
        TestPublisher<Integer> after = TestPublisher.create();

        StepVerifier.create(SortedFlux.<Integer>merge(i -> i, List.of(before, Flux.error(failure), after)), 0)
                .verifyErrorMatches(failure::equals);

        before.assertCancelled();
        after.assertCancelled();
    }

    @Test
    void aSourceOutOfOrderIsNamedWithThePosition() {
        StepVerifier.create(SortedFlux.merge(i -> i, List.of(Flux.just(1, 3, 2), Flux.just(4))))
                .expectNext(1, 3)
                .verifyErrorSatisfies(error -> assertThat(error)
                        .hasMessageContainingAll("Source 0", "position 2")
                        .isInstanceOfSatisfying(OutOfOrderException.class, e -> {
                            assertThat(e.input()).isZero();
                            assertThat(e.position()).isEqualTo(2);
                        }));
    }

    @Test
    void disorderThatOnlyAComparatorSeesIsFound() {
        SortKey<String> byLength = SortKey.comparing((a, b) -> a.length() - b.length());

        StepVerifier.create(SortedFlux.merge(byLength, List.of(Flux.just("aaa"), Flux.just("bb", "c"))))
                .expectNext("bb")
                .verifyErrorMatches(error -> error instanceof OutOfOrderException e && e.input() == 1);
    }

    @Test
    void keysOfTwoClassesAreRefused() {
        List<Flux<Comparable<?>>> sources = List.of(Flux.just(1), Flux.just("1"));

        StepVerifier.create(SortedFlux.merge(value -> value, sources)).verifyError(UnsupportedTypeException.class);
    }

    @Test
    void keysThatAgreeBeyondTheLargestOffsetStillMerge() {
        String prefix = "x".repeat(200_000);
        Flux<String> merged = SortedFlux.merge(
                text -> prefix + text, List.of(Flux.just("a", "c", "e"), Flux.just("b", "c", "d"), Flux.just("a")));

        assertThat(merged.collectList().block()).containsExactly("a", "a", "b", "c", "c", "d", "e");
    }

    @Test
    void checkPassesEqualKeysAndStopsAtTheFirstStepBack() {
        StepVerifier.create(Flux.just(1, 2, 2, 1, 5).transform(SortedFlux.check(i -> i)))
                .expectNext(1, 2, 2)
                .verifyErrorMatches(error -> error instanceof OutOfOrderException e && e.position() == 3);
    }

    @Test
    void checkStartsAfreshForEachSubscriber() {
        Flux<Integer> checked = Flux.just(3, 2, 1).transform(SortedFlux.check(SortKey.<Integer>desc(i -> i)));

        assertThat(checked.repeat(1).collectList().block()).containsExactly(3, 2, 1, 3, 2, 1);
    }
}
