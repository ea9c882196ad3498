package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.await;
import static io.github.ovcsort.reactor.rig.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.spill.FaultyStorage;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** What both endless operators do about their disk and their pool. */
@ExtendWith(NoBlocking.class)
@Timeout(120)
class EndlessLimitsTest {
    enum Operator {
        REORDER,
        DISTINCT;

        /** It holds all that it gets. */
        Flux<Item> on(Flux<Item> items, SortOptions options) {
            Function<Item, Instant> time = item -> Instant.ofEpochMilli(item.number());
            return items.transform(
                    this == REORDER
                            ? SortedFlux.reorderByTime(time, Duration.ofDays(1)).options(options)
                            : SortedFlux.distinctWithin(Item::text, time, Duration.ofDays(1))
                                    .options(options));
        }
    }

    /** Each item comes twice, so that what has spilled is read. */
    private static Flux<Item> items() {
        return Flux.range(0, 2000)
                .map(n -> new Item(n, n, n + "x".repeat(500)))
                .repeat(1)
                .subscribeOn(Schedulers.parallel());
    }

    @ParameterizedTest
    @EnumSource
    void aCancelReleasesTheFiles(Operator operator) {
        Probe probe = new Probe("256KiB");
        Reader<Item> reader = Reader.ofAll(operator.on(items().concatWith(Flux.never()), probe.options));
        eventually("it spills", () -> probe.storage.openFiles() > 0);

        Schedulers.parallel().schedule(reader.subscription()::cancel);

        probe.assertEnded(Outcome.CANCELLED);
    }

    @ParameterizedTest
    @EnumSource
    void aFaultOfTheDiskIsOneErrorAfterTheRelease(Operator operator) {
        for (FaultyStorage.Call call : FaultyStorage.Call.values()) {
            for (int nth : new int[] {1, 7, 60}) {
                FaultyStorage.Fault fault =
                        call == FaultyStorage.Call.READ ? FaultyStorage.Fault.CORRUPT : FaultyStorage.Fault.FAIL;
                Probe probe = new Probe("256KiB", new FaultyStorage(Storage.DISK, call, fault, nth, nth));
                AtomicBoolean released = new AtomicBoolean();
                Flux<Item> results =
                        operator.on(items(), probe.options).doOnError(error -> released.set(probe.holdsNothing()));

                assertThat(Reader.ofAll(results).awaitError()).isInstanceOf(SpillException.class);
                assertThat(released).isTrue();
                probe.assertEnded(Outcome.FAILED);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void compressedAndEncryptedItGivesTheSame(Operator operator) {
        Probe probe = new Probe("256KiB");

        assertThat(operator.on(items(), probe.options.compressed(true).encrypted(true))
                        .collectList()
                        .block())
                .isEqualTo(operator.on(items(), new Probe("64MiB").options)
                        .collectList()
                        .block());
        assertThat(probe.assertEnded(Outcome.COMPLETED).spilledBytes()).isPositive();
    }

    @ParameterizedTest
    @EnumSource
    void whileItsSourceIsSilentItGivesMemoryToSortsThatWait(Operator operator) {
        Probe probe = new Probe("16MiB");
        Probe alone = new Probe("16MiB");
        operator.on(items(), alone.options).blockLast();
        MemoryPool pool = MemoryPool.of(alone.pool.peakBytes() + (64 << 10));
        CompletableFuture<Boolean> sent = new CompletableFuture<>();
        Sinks.Empty<Item> end = Sinks.empty();
        Flux<Item> source = items().doOnComplete(() -> sent.complete(true)).concatWith(end.asMono());
        Reader<Item> reader = Reader.ofAll(operator.on(source, probe.options.pool(pool)));
        await(sent);
        eventually("the pool is full", () -> pool.limitBytes() - pool.usedBytes() < 256 << 10);
        assertThat(probe.storage.openFiles()).isZero();

        OvcSort<Item> sort = OvcSort.by(Item::key, SortOptions.defaults().pool(pool));
        assertThat(items().transform(sort).count().block()).isEqualTo(4000);

        end.tryEmitEmpty();
        assertThat(reader.finish()).hasSize(operator == Operator.REORDER ? 4000 : 2000);
        assertThat(probe.assertEnded(Outcome.COMPLETED).spilledBytes()).isPositive();
        assertThat(pool.usedBytes()).isZero();
    }

    /** The number is the time in milliseconds, and the window a second. Between these come 100 items a second. */
    @ParameterizedTest
    @CsvSource({"REORDER, 1, 7000000", "DISTINCT, 1, 7000000", "REORDER, 100000, 700", "DISTINCT, 200000, 400"})
    void afterABurstOrALargeElementThePoolAndTheDiskAreGivenBack(Operator operator, int burst, int length) {
        Probe probe = new Probe("64MiB");
        MemoryPool pool = MemoryPool.of(64L << 20);
        Function<Item, Instant> time = item -> Instant.ofEpochMilli(item.number());
        SortOptions options = probe.options.pool(pool);
        Flux<Item> large = Flux.range(0, burst).map(n -> new Item(n, 0, n + "x".repeat(length)));
        Flux<Item> calm = Flux.range(1, 5000).map(n -> new Item(n, 10 * n, "calm " + n));
        AtomicInteger emitted = new AtomicInteger();
        Disposable running = large.concatWith(calm)
                .concatWith(Flux.never())
                .transform(
                        operator == Operator.REORDER
                                ? SortedFlux.reorderByTime(time, Duration.ofSeconds(1))
                                        .options(options)
                                : SortedFlux.distinctWithin(Item::text, time, Duration.ofSeconds(1))
                                        .options(options))
                .subscribe(item -> emitted.incrementAndGet());

        eventually("the calm is through", () -> emitted.get() >= burst + 4900);

        assertThat(pool.peakBytes()).isGreaterThan(50L << 20);
        assertThat(pool.usedBytes()).isZero();
        assertThat(probe.storage.openFiles()).isZero();
        running.dispose();
        assertThat(probe.assertEnded(Outcome.CANCELLED).spilledBytes() > 0).isEqualTo(burst > 1);
    }

    @ParameterizedTest
    @EnumSource
    void sortsAndOperatorsThatFeedEachOtherAllFinishInAPoolThatRunsOneSuchPipeline(Operator operator) {
        SortOptions options =
                SortOptions.defaults().pool(MemoryPool.of(1 << 20)).waitForPool(Duration.ofSeconds(60));
        OvcSort<Item> sort = OvcSort.by(Item::key, options);
        Flux<Item> pipeline = operator.on(items().transform(sort), options).transform(sort);

        assertThat(Flux.range(0, 12)
                        .flatMap(request -> pipeline.count())
                        .collectList()
                        .block())
                .hasSize(12)
                .containsOnly(operator == Operator.REORDER ? 4000L : 2000L);
    }
}
