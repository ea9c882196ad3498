package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.KeyType;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.error.SortException;
import java.sql.Timestamp;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.Month;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class SortedJoinTest {
    private static final SortKey<String> TEXT = SortKey.asc(text -> text);

    @Test
    void aFullJoinGivesEveryPairAndBothRests() {
        Joined<Integer, Integer> pair = new Joined<>(2, 2);

        StepVerifier.create(join(Flux.just(1, 2, 2), Flux.just(2, 2, 3), JoinType.FULL))
                .expectNext(new Joined<>(1, null), pair, pair, pair, pair, new Joined<>(null, 3))
                .verifyComplete();
    }

    @Test
    void elementsInNoResultAreDiscarded() {
        StepVerifier.create(join(Flux.just(1, 2), Flux.just(2, 3), JoinType.INNER))
                .expectNext(new Joined<>(2, 2))
                .expectComplete()
                .verifyThenAssertThat()
                .hasDiscardedExactly(1, 3);
    }

    @Test
    void aSemiJoinAndAnAntiJoinGiveEachLeftElementOnceBetweenThem() {
        StepVerifier.create(join(Flux.just(1, 2, 2, 4), Flux.just(2, 2, 3), JoinType.SEMI))
                .expectNext(new Joined<>(2, null), new Joined<>(2, null))
                .expectComplete()
                .verifyThenAssertThat()
                .hasDiscardedExactly(1, 2, 2, 3, 4);
        StepVerifier.create(join(Flux.just(1, 2, 2, 4), Flux.just(2, 2, 3), JoinType.ANTI))
                .expectNext(new Joined<>(1, null), new Joined<>(4, null))
                .verifyComplete();
    }

    @Test
    void intAndLongMatchByValue() {
        StepVerifier.create(SortedFlux.join(
                        Flux.just(-1, 0, 7), i -> i, Flux.just(-1L, 7L, 1L << 32), l -> l, JoinType.INNER))
                .expectNext(new Joined<>(-1, -1L), new Joined<>(7, 7L))
                .verifyComplete();
    }

    @Test
    void nullsMatchNothingEvenIfTheSidesPutThemAtOppositeEnds() {
        SortKey<String> key = SortKey.asc(text -> text.equals("-") ? null : text);

        StepVerifier.create(SortedFlux.join(
                        Flux.just("a", "b", "-"), key, Flux.just("-", "a", "b"), key.nullsFirst(), JoinType.FULL))
                .expectNext(new Joined<>(null, "-"), new Joined<>("a", "a"))
                .expectNext(new Joined<>("b", "b"), new Joined<>("-", null))
                .verifyComplete();
    }

    static Stream<SortKey<String>> keysUnlikeText() {
        return Stream.of(
                TEXT.reversed(),
                TEXT.thenAsc(String::length),
                SortKey.asc(text -> text, KeyType.ignoringCase()),
                SortKey.comparing(String::compareTo));
    }

    @ParameterizedTest
    @MethodSource("keysUnlikeText")
    void keysThatDisagreeAreOneErrorThatNamesBoth(SortKey<String> other) {
        StepVerifier.create(SortedFlux.join(Flux.<String>empty(), TEXT, Flux.<String>empty(), other, JoinType.INNER))
                .verifyErrorSatisfies(error -> assertThat(error)
                        .isInstanceOf(SortException.class)
                        .hasMessageContainingAll("left key is " + TEXT, "right key is " + other));
    }

    static Stream<Arguments> valuesWithNoSharedOrder() {
        return Stream.of(
                Arguments.of(1, "1"),
                Arguments.of(1L, 1.0),
                Arguments.of(Month.JANUARY, DayOfWeek.MONDAY),
                Arguments.of(Date.from(Instant.EPOCH), new Timestamp(0)));
    }

    @ParameterizedTest
    @MethodSource("valuesWithNoSharedOrder")
    void classesThatDisagreeAreNamedEvenInAColumnThatDecidesNothing(Comparable<?> left, Comparable<?> right) {
        Flux<Joined<String, String>> joined = SortedFlux.join(
                Flux.just("a"),
                TEXT.thenAsc(text -> left),
                Flux.just("b"),
                TEXT.thenAsc(text -> right),
                JoinType.INNER);

        StepVerifier.create(joined)
                .verifyErrorSatisfies(error -> assertThat(error)
                        .isInstanceOf(SortException.class)
                        .hasMessageContainingAll(
                                "Column 2",
                                left.getClass().getName() + " on the left",
                                right.getClass().getName() + " on the right"));
    }

    sealed interface Id extends Comparable<Id> {
        int value();

        @Override
        default int compareTo(Id other) {
            return Integer.compare(value(), other.value());
        }
    }

    record OldId(int value) implements Id {}

    record NewId(int value) implements Id {}

    @Test
    void classesThatShareTheirOrderMatch() {
        StepVerifier.create(SortedFlux.join(Flux.just(1, 2), OldId::new, Flux.just(2, 3), NewId::new, JoinType.INNER))
                .expectNext(new Joined<>(2, 2))
                .verifyComplete();
    }

    @Test
    void disorderOnTheLeftComesAfterThePairsBeforeIt() {
        StepVerifier.create(join(Flux.just(1, 3, 2), Flux.just(1, 3), JoinType.INNER))
                .expectNext(new Joined<>(1, 1), new Joined<>(3, 3))
                .verifyErrorMatches(error -> isDisorder(error, "left", 0, 2));
    }

    @Test
    void disorderIsFoundAfterTheOtherSideHasEnded() {
        StepVerifier.create(join(Flux.just(1), Flux.range(2, 1000).concatWithValues(1), JoinType.INNER))
                .verifyErrorMatches(error -> isDisorder(error, "right", 1, 1000));
    }

    @Test
    void aGroupThatFitsHoldsTheOriginalsEvenIfNoCodecTakesThem() {
        List<Thread> handles =
                Stream.generate(() -> new Thread(() -> {})).limit(500).toList();

        Flux<Joined<Integer, Thread>> joined =
                SortedFlux.join(Flux.just(1, 1), i -> i, Flux.fromIterable(handles), handle -> 1, JoinType.INNER);

        assertThat(joined.skip(500).map(Joined::right).collectList().block()).isEqualTo(handles);
    }

    private static boolean isDisorder(Throwable error, String side, int input, long position) {
        return error instanceof OutOfOrderException e
                && e.getMessage().contains(side + " input")
                && e.input() == input
                && e.position() == position;
    }

    private static Flux<Joined<Integer, Integer>> join(Flux<Integer> left, Flux<Integer> right, JoinType type) {
        return SortedFlux.join(left, i -> i, right, i -> i, type);
    }
}
