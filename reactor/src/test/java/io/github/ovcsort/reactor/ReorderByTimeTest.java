package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.PATIENCE;
import static io.github.ovcsort.reactor.rig.Waiting.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.OrderCheck;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;
import reactor.test.scheduler.VirtualTimeScheduler;

@ExtendWith(NoBlocking.class)
@Timeout(120)
class ReorderByTimeTest {
    /** An item's key is its time, in milliseconds from a second before the epoch. */
    private static Instant timeOf(Item item) {
        return Instant.ofEpochMilli(item.key() - 1000);
    }

    private static ReorderByTime<Item> within(long millis) {
        return SortedFlux.reorderByTime(ReorderByTimeTest::timeOf, Duration.ofMillis(millis));
    }

    private static Item at(int millis) {
        return new Item(millis, 0, "");
    }

    @ParameterizedTest
    @CsvSource({
        "0, 20, 64MiB, false, 0",
        "30, 20, 64MiB, false, 0",
        "2000, 20, 64MiB, false, 0",
        "1000, 20, 256KiB, true, 0",
        "9000, 200, 256KiB, true, 1",
        "200, 31000, 256KiB, true, 2"
    })
    void seededStreamsGiveWhatAQueueDoes(int lateness, int longestText, String memory, boolean spills, int passes) {
        Random random = new Random(lateness);
        List<Item> items = IntStream.range(0, longestText > 1000 ? 600 : 40_000)
                .mapToObj(n -> new Item(
                        n / 2 - random.nextInt(2 + lateness * (n % 10 == 0 ? 2 : 1)),
                        n,
                        "x".repeat(random.nextInt(longestText))))
                .toList();
        List<Item> expected = new ArrayList<>();
        List<Item> expectedLate = new ArrayList<>();
        reorderInMemory(items, lateness, expected, expectedLate);
        Probe probe = new Probe(memory);
        List<Item> late = new ArrayList<>();

        List<Item> actual = Flux.fromIterable(items)
                .hide()
                .publishOn(Schedulers.parallel())
                .transform(within(lateness).onLate(late::add).options(probe.options))
                .hide()
                .publishOn(Schedulers.parallel())
                .collectList()
                .block();

        assertThat(actual).isEqualTo(expected);
        assertThat(late).isNotEmpty().isEqualTo(expectedLate);
        SortStats stats = probe.assertEnded(Outcome.COMPLETED);
        assertThat(stats.spilledBytes() > 0).isEqualTo(spills);
        assertThat(stats.mergePasses()).isGreaterThanOrEqualTo(passes);
        assertThat(stats.peakMemoryBytes()).isLessThanOrEqualTo(Sizes.parse(memory));
        assertThat(stats.recordsOut()).isEqualTo(expected.size());
    }

    private static void reorderInMemory(List<Item> items, int lateness, List<Item> out, List<Item> late) {
        PriorityQueue<Item> held = new PriorityQueue<>(Item.STABLE_ORDER);
        int latest = Integer.MIN_VALUE;
        for (Item item : items) {
            latest = Math.max(latest, item.key());
            (!out.isEmpty() && item.key() < out.get(out.size() - 1).key() ? late : held).add(item);
            while (!held.isEmpty() && held.peek().key() <= latest - lateness) {
                out.add(held.remove());
            }
        }
        held.stream().sorted(Item.STABLE_ORDER).forEach(out::add);
    }

    @Test
    void anElementIsEmittedAsSoonAsItIsDueAndALateOneIsAnError() {
        TestPublisher<Item> source = TestPublisher.create();
        Reader<Item> reader = Reader.ofAll(source.flux().transform(within(5)));

        source.next(at(3), at(1), at(5));
        assertThat(reader.elements()).isEmpty();
        source.next(at(6), at(1));
        assertThat(reader.elements()).containsExactly(at(1), at(1));
        source.next(at(0));

        assertThat(reader.awaitError())
                .hasMessageContainingAll("onLate", "perSource")
                .isInstanceOfSatisfying(
                        OutOfOrderException.class,
                        error -> assertThat(error.position()).isEqualTo(5));
    }

    @Test
    void silenceFlushesAndEachElementStartsItAfresh() {
        TestPublisher<Item> source = TestPublisher.create();
        List<Item> late = new ArrayList<>();

        StepVerifier.withVirtualTime(() -> source.flux()
                        .transform(within(100).idle(Duration.ofSeconds(10)).onLate(late::add)))
                .then(() -> source.next(at(5)))
                .expectNoEvent(Duration.ofSeconds(9))
                .then(() -> source.next(at(3)))
                .expectNoEvent(Duration.ofSeconds(10))
                .expectNext(at(3), at(5))
                .then(() -> source.next(at(4), at(7), at(6)))
                .expectNoEvent(Duration.ofSeconds(10))
                .expectNext(at(6), at(7))
                .then(source::complete)
                .expectComplete()
                .verify(PATIENCE);
        assertThat(late).containsExactly(at(4));
    }

    @Test
    void aSourceThatIsHeldBackIsNotIdle() {
        List<Item> items = IntStream.range(0, 500).mapToObj(n -> at(n ^ 1)).toList();

        StepVerifier.withVirtualTime(
                        () -> Flux.fromIterable(items).transform(within(5).idle(Duration.ofSeconds(1))), 1)
                .expectNext(at(0))
                .thenAwait(Duration.ofHours(1))
                .thenRequest(Long.MAX_VALUE)
                .expectNextCount(499)
                .expectComplete()
                .verify(PATIENCE);
    }

    @Test
    void timeInASlowSubscriberOnTheSourcesThreadIsNotSilence() {
        VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
        try {
            TestPublisher<Item> source = TestPublisher.create();
            Reader<Item> reader = Reader.ofAll(source.flux()
                    .transform(within(5).idle(Duration.ofSeconds(10)))
                    .doOnNext(item -> clock.advanceTimeBy(Duration.ofSeconds(30))));

            source.next(at(0), at(1), at(9), at(8));
            clock.advanceTimeBy(Duration.ofSeconds(9));
            assertThat(reader.elements()).containsExactly(at(0), at(1));
            clock.advanceTimeBy(Duration.ofSeconds(1));
            assertThat(reader.elements()).containsExactly(at(0), at(1), at(8), at(9));
        } finally {
            VirtualTimeScheduler.reset();
        }
    }

    @Test
    void extremeTimesDoNotOverflow() {
        StepVerifier.create(Flux.just(Instant.MAX, Instant.MIN, Instant.EPOCH)
                        .transform(SortedFlux.reorderByTime(time -> time, ChronoUnit.FOREVER.getDuration())))
                .expectNext(Instant.MIN, Instant.EPOCH, Instant.MAX)
                .verifyComplete();
    }

    @Test
    void badArgumentsAndANullTimeAreRefused() {
        assertThatThrownBy(() -> within(-1)).hasMessageContaining("lateness");
        assertThatThrownBy(() -> within(1).idle(Duration.ZERO)).hasMessageContaining("idle");
        StepVerifier.create(Flux.just(1).transform(SortedFlux.reorderByTime(n -> null, Duration.ZERO)))
                .verifyErrorSatisfies(error -> assertThat(error).hasMessageContaining("time function returned null"));
    }

    @Test
    void spilledElementsWithHandlesAreDiscardedOnACancel() {
        record Message(int number, AtomicInteger releases, String body) {}
        Probe probe = new Probe("256KiB");
        AtomicInteger releases = new AtomicInteger();
        CompletableFuture<Boolean> held = new CompletableFuture<>();
        Reader<Message> reader = Reader.ofAll(Flux.range(0, 5000)
                .map(n -> new Message(n, releases, "x".repeat(200)))
                .concatWith(Flux.never())
                .transform(SortedFlux.<Message>reorderByTime(
                                message -> {
                                    if (message.number == 4999) {
                                        held.complete(true);
                                    }
                                    return Instant.EPOCH;
                                },
                                Duration.ofSeconds(1))
                        .options(probe.options))
                .doOnDiscard(Message.class, message -> message.releases.incrementAndGet()));
        await(held);

        reader.subscription().cancel();

        assertThat(probe.assertEnded(Outcome.CANCELLED).spilledBytes()).isPositive();
        assertThat(releases).hasValue(5000);
    }

    @Test
    void aFewLargeElementsDoNotNarrowTheMerge() {
        long small = spilledWithLargeElements(100_000);

        assertThat(small).isPositive();
        assertThat(spilledWithLargeElements(1_000_000)).isLessThan(small * 25);
    }

    private static long spilledWithLargeElements(int count) {
        Probe probe = new Probe("4MiB");
        IntFunction<Item> item = n -> new Item(n * 7919 & 0xFFFF, n, n % 25_000 == 0 ? "x".repeat(450_000) : "");
        Flux<Item> ordered =
                Flux.range(0, count).map(item::apply).transform(within(100_000).options(probe.options));

        assertThat(OrderCheck.count(ordered, item).block()).isEqualTo(count);
        return probe.assertEnded(Outcome.COMPLETED).spilledBytes();
    }
}
