package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.error.SortException;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import reactor.core.publisher.Flux;
import reactor.test.publisher.TestPublisher;
import reactor.test.scheduler.VirtualTimeScheduler;

/** When the stream's time moves: at leaps, with several sources, and in silence. */
@Timeout(60)
class EventTimeTest {
    private static final long DAY = 86_400;
    private static final long YEAR = 365 * DAY;
    private static final Duration IDLE = Duration.ofSeconds(10);

    record Event(String source, long second) {
        Instant time() {
            return Instant.ofEpochSecond(second);
        }
    }

    private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
    private final TestPublisher<Event> input = TestPublisher.create();
    private final List<Long> out = new ArrayList<>();
    private final List<Long> late = new ArrayList<>();
    private final ReorderByTime<Event> reorder =
            SortedFlux.reorderByTime(Event::time, Duration.ofSeconds(5)).onLate(event -> late.add(event.second));
    private final DistinctWithin<Event> distinct = SortedFlux.distinctWithin(
                    Event::second, Event::time, Duration.ofSeconds(60))
            .onLate(event -> late.add(event.second));

    @AfterEach
    void resetClock() {
        VirtualTimeScheduler.reset();
    }

    private void start(Function<Flux<Event>, Flux<Event>> operator) {
        input.flux().transform(operator).subscribe(event -> out.add(event.second));
    }

    private void send(String source, long... seconds) {
        for (long second : seconds) {
            input.next(new Event(source, second));
        }
    }

    private static long[] from(long first, int count, long step) {
        return IntStream.range(0, count).mapToLong(n -> first + n * step).toArray();
    }

    @Test
    void aLeapMovesTheTimeWithItsSixteenthElement() {
        start(reorder);
        send("", 0, 1);
        send("", from(DAY, 15, 1));
        assertThat(out).isEmpty();

        send("", DAY + 15);

        assertThat(out).hasSize(2 + 11).isSorted();
    }

    @Test
    void maxJumpSaysWhatALeapIs() {
        start(reorder.maxJump(Duration.ofSeconds(100)));
        send("", 0, 101);
        assertThat(out).isEmpty();

        send("", 100);

        assertThat(out).containsExactly(0L);
        assertThatThrownBy(() -> reorder.maxJump(Duration.ZERO)).hasMessageContaining("maxJump");
    }

    @Test
    void sparseTrafficIsHeldBackBySixteenElementsOrUntilASilence() {
        start(reorder.idle(IDLE));
        send("", from(0, 100, DAY));
        assertThat(out).hasSize(84);

        clock.advanceTimeBy(IDLE);

        assertThat(out).hasSize(100).isSorted();
    }

    @Test
    void silenceFlushesNoLeapThatWasRefutedOrLiesInTheFuture() {
        long future = Instant.now().getEpochSecond() + YEAR;
        start(reorder.idle(IDLE));

        send("", 0, YEAR, 1, future);
        clock.advanceTimeBy(IDLE.multipliedBy(3));
        assertThat(out).containsExactly(0L, 1L);
        send("", 2, 2 * YEAR, DAY);
        clock.advanceTimeBy(IDLE.multipliedBy(2));
        assertThat(out).containsExactly(0L, 1L, 2L, DAY);
        input.complete();

        assertThat(out).endsWith(YEAR, 2 * YEAR, future);
        assertThat(late).isEmpty();
    }

    @Test
    void aFirstElementFromTheFutureIsNotBelievedEvenWithoutLateness() {
        long future = Instant.now().getEpochSecond() + YEAR;
        start(SortedFlux.reorderByTime(Event::time, Duration.ZERO).idle(IDLE));

        send("", future);
        clock.advanceTimeBy(IDLE);
        send("", 1, 2);

        assertThat(out).containsExactly(1L, 2L);
    }

    @Test
    void aLongBurstFromAWrongClockIsTakenBackIfNothingOfItHasBeenForgotten() {
        start(distinct);
        send("", from(0, 20, 1));
        send("", from(YEAR, 50, 1));

        send("", 19, 20, 20, YEAR);

        assertThat(out).hasSize(20 + 50 + 1);
        assertThat(late).isEmpty();
    }

    @Test
    void aSilentSourceStopsHoldingTheOthersBackAndHoldsThemAgainWhenItReturns() {
        start(reorder.perSource(Event::source).idle(IDLE));
        send("quiet", 0);
        for (long second = 0; second < 9; second++) {
            send("busy", 10 * second);
            clock.advanceTimeBy(Duration.ofSeconds(1));
        }
        assertThat(out).isEmpty();

        clock.advanceTimeBy(Duration.ofSeconds(1));
        assertThat(out).hasSize(9).endsWith(70L);
        send("quiet", 75);
        send("busy", 200);

        assertThat(out).hasSize(9);
        clock.advanceTimeBy(IDLE);
        assertThat(out).endsWith(70L, 75L, 80L, 200L);
    }

    @Test
    void aNamedSourceIsAwaitedUntilItHasBeenSilentForTheIdleTime() {
        start(distinct.perSource(Event::source, List.of("a", "b", "c")).idle(IDLE));
        clock.advanceTimeBy(IDLE.multipliedBy(2));
        send("a", from(0, 30, 100));
        send("b", from(0, 30, 100));
        assertThat(out).hasSize(30);
        assertThat(late).isEmpty();

        clock.advanceTimeBy(IDLE);
        send("a", 3000);
        send("c", 0);

        assertThat(late).containsExactly(0L);
    }

    @Test
    void sourcesThatComeAndGoLetKeysBeForgotten() {
        Probe probe = new Probe("256KiB");
        start(distinct.perSource(Event::source).idle(IDLE).options(probe.options));

        for (long second = 0; second < 30_000; second++) {
            send("device " + second, second);
            clock.advanceTimeBy(Duration.ofSeconds(1));
        }
        input.complete();

        assertThat(out).hasSize(30_000);
        assertThat(probe.assertEnded(Outcome.COMPLETED).spilledBytes()).isZero();
    }

    @Test
    void timeWithoutDemandMakesNoSourceSilent() {
        Reader<Event> reader = Reader.of(
                input.flux().transform(reorder.perSource(Event::source).idle(IDLE)), 0);
        send("a", 0);
        send("b", 0, 10);
        send("a", 10, 100);
        send("b", 11);
        clock.advanceTimeBy(IDLE.multipliedBy(5));

        reader.subscription().request(Long.MAX_VALUE);

        assertThat(reader.elements()).extracting(Event::second).containsExactly(0L, 0L);
    }

    @Test
    void aKeyThatKeepsComingFromASourceFarAheadIsJudgedByEachOfItsTimes() {
        start(SortedFlux.<Event>distinctWithin(event -> "heartbeat", Event::time, Duration.ofSeconds(1))
                .perSource(Event::source, List.of("a", "b")));

        send("a", from(0, 50_000, 2));
        send("b", from(0, 100_000, 1));

        assertThat(out).hasSize(100_000).doesNotHaveDuplicates();
    }

    @Test
    void endlesslyManySourcesAreAnErrorThatNamesTheRemedy() {
        Flux<Event> events = Flux.range(0, 10_000).map(n -> new Event("source " + n, 0));

        assertThat(Reader.ofAll(events.transform(
                                reorder.perSource(Event::source).options(new Probe("256KiB").options)))
                        .awaitError())
                .isInstanceOf(SortException.class)
                .hasMessageContainingAll("perSource", "idle");
    }
}
