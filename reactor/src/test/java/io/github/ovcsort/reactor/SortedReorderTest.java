package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.ovcsort.error.OutOfOrderException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

class SortedReorderTest {
    private final Flux<Integer> nearlyOrdered = Flux.just(1, 3, 2, 6, 0);

    @Test
    void anElementBelowTheLastOneEmittedIsAnError() {
        StepVerifier.create(nearlyOrdered.transform(SortedFlux.reorder(i -> i, 2)))
                .expectNext(1, 2)
                .expectErrorSatisfies(error -> assertThat(error)
                        .hasMessageContainingAll("window of 2", "position 4")
                        .isInstanceOfSatisfying(
                                OutOfOrderException.class,
                                e -> assertThat(e.position()).isEqualTo(4)))
                .verifyThenAssertThat()
                .hasDiscarded(0, 3, 6);
    }

    @Test
    void aConsumerTakesLateElementsAndTheRestGoOn() {
        List<Integer> late = new ArrayList<>();

        StepVerifier.create(nearlyOrdered.transform(SortedFlux.reorder(i -> i, 2, late::add)))
                .expectNext(1, 2, 3, 6)
                .expectComplete()
                .verifyThenAssertThat()
                .hasNotDiscardedElements();

        assertThat(late).containsExactly(0);
    }

    @Test
    void theErrorOfTheConsumerArrivesAsItIs() {
        RuntimeException failure = new IllegalStateException("full");

        StepVerifier.create(nearlyOrdered.transform(SortedFlux.reorder(i -> i, 2, late -> {
                    throw failure;
                })))
                .expectNext(1, 2)
                .verifyErrorMatches(failure::equals);
    }

    @Test
    void nothingIsEmittedUntilOneMoreThanTheWindowHasArrived() {
        TestPublisher<Integer> source = TestPublisher.create();
        List<Integer> emitted = new ArrayList<>();
        source.flux().transform(SortedFlux.reorder(i -> i, 2)).subscribe(emitted::add);

        source.next(5, 4);
        assertThat(emitted).isEmpty();
        source.next(6);
        assertThat(emitted).containsExactly(4);
    }

    @Test
    void theLargestWindowCostsOnlyWhatItHolds() {
        StepVerifier.create(nearlyOrdered.transform(SortedFlux.reorder(i -> i, Integer.MAX_VALUE)))
                .expectNext(0, 1, 2, 3, 6)
                .verifyComplete();
    }

    @Test
    void aNegativeWindowIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SortedFlux.<Integer>reorder(i -> i, -1))
                .withMessage("The window is -1. Set it to 0 or more.");
    }
}
