package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.OptionsWithStorage;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SpillQuota;
import io.github.ovcsort.error.PoolExhaustedException;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.internal.spill.CountingStorage;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.Workload;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** Waiting for a place in a pool, and one quota over many sorts. */
class SharedLimitsTest {
    private static final int KIB = 1024;
    private static final Workload WORK = Workload.ONE_MERGE;

    private final CountingStorage storage = CountingStorage.onDisk();
    private MemoryPool pool = MemoryPool.of(256 * KIB);
    private SpillQuota quota = SpillQuota.of(Long.MAX_VALUE);

    private SortOptions patient() {
        return OptionsWithStorage.of(SortOptions.defaults().maxSpill(quota), storage)
                .memory("1MiB")
                .pool(pool)
                .waitForPool(ChronoUnit.FOREVER.getDuration());
    }

    private static Flux<Item> sorted(Flux<Item> source, SortOptions options) {
        return source.transform(OvcSort.by(Item::key, options));
    }

    private Reader<Item> stalled(SortOptions options) {
        Reader<Item> reader = Reader.of(sorted(WORK.source(), options), 1);
        reader.awaitElements(1);
        return reader;
    }

    private void awaitWaiting(int count) {
        eventually(count + " wait", () -> Facades.unwrap(pool).waitingCount() == count);
    }

    @AfterEach
    void theLimitsHeldAndAllCameBack() {
        eventually("all is released", () -> pool.usedBytes() + quota.usedBytes() + storage.openFiles() == 0);
        assertThat(Facades.unwrap(pool).waitingCount()).isZero();
        assertThat(pool.peakBytes()).isLessThanOrEqualTo(pool.limitBytes());
        assertThat(quota.peakBytes()).isLessThanOrEqualTo(quota.limitBytes());
    }

    @Test
    void sortsAreAdmittedInTurnAndReadLittleUntilThen() {
        Reader<Item> running = stalled(patient());
        AtomicInteger read = new AtomicInteger();
        List<Reader<Item>> queued = new ArrayList<>();
        for (int i = 1; i <= 4; i++) {
            queued.add(Reader.of(sorted(WORK.source().doOnNext(item -> read.incrementAndGet()), patient()), 1));
            awaitWaiting(i);
        }
        assertThat(read.get()).isLessThan(4 * 500);

        queued.remove(1).subscription().cancel();
        for (Reader<Item> next : queued) {
            assertThat(next.elements()).isEmpty();
            assertThat(running.finish()).isEqualTo(WORK.sorted());
            next.awaitElements(1);
            running = next;
        }
        assertThat(running.finish()).isEqualTo(WORK.sorted());
    }

    @Test
    void aSortThatRunsOutOfPatienceFailsAndTheOthersGoOn() {
        Reader<Item> running = stalled(patient());
        Reader<Item> waiting = Reader.ofAll(sorted(WORK.source(), patient()));
        awaitWaiting(1);

        assertThat(Reader.ofAll(sorted(WORK.source(), patient().waitForPool(Duration.ofMillis(20))))
                        .awaitError())
                .isInstanceOf(PoolExhaustedException.class)
                .hasMessageContainingAll("waited 20 ms", "768 KiB", "raise waitForPool");
        assertThat(Reader.ofAll(sorted(WORK.source(), patient().waitForPool(Duration.ZERO)))
                        .awaitError())
                .hasMessageContaining("set waitForPool");

        assertThat(running.finish()).isEqualTo(WORK.sorted());
        assertThat(waiting.finish()).isEqualTo(WORK.sorted());
    }

    @Test
    void aSmallSortNeverWaits() {
        Reader<Item> running = stalled(patient());
        assertThat(Reader.ofAll(sorted(Workload.SMALL.source(), patient())).finish())
                .isEqualTo(Workload.SMALL.sorted());
        running.subscription().cancel();
    }

    @Test
    void aBlockingSortWaitsToo() {
        Reader<Item> running = stalled(patient());
        CompletableFuture<List<Item>> result = CompletableFuture.supplyAsync(() -> {
            try (Stream<Item> sorted =
                    ExternalSort.by(Item::key, patient()).sort(WORK.source().toStream())) {
                return sorted.toList();
            }
        });
        awaitWaiting(1);
        running.subscription().cancel();
        assertThat(result.join()).isEqualTo(WORK.sorted());
    }

    @Test
    void aSortThatCouldNeverFitFailsAtOnce() {
        assertThat(Reader.ofAll(sorted(large(), patient())).awaitError())
                .isInstanceOf(PoolExhaustedException.class)
                .hasMessageNotContaining("waitForPool");
    }

    @Test
    void manySortsOfSmallAndLargeRecordsAllFinish() {
        pool = MemoryPool.of(1024 * KIB);
        List<Long> counts = Flux.range(0, 24)
                .flatMap(i -> sorted(i % 2 == 0 ? large() : WORK.source(), patient())
                        .subscribeOn(Schedulers.parallel())
                        .count())
                .collectList()
                .block(Duration.ofMinutes(1));
        assertThat(counts).hasSize(24).containsOnly(20L, (long) WORK.count);
    }

    @Test
    void sortsThatEachNeedTheOthersMemoryForLargerRecordsTakeTurns() {
        pool = MemoryPool.of(512 * KIB);
        Sinks.Empty<Item> gate = Sinks.empty();
        Flux<Item> growing = Flux.concat(WORK.source(), gate.asMono(), large());
        List<Reader<Item>> both =
                List.of(Reader.ofAll(sorted(growing, patient())), Reader.ofAll(sorted(growing, patient())));
        eventually("both are in the pool", () -> gate.currentSubscriberCount() == 2);

        gate.tryEmitEmpty().orThrow();

        assertThat(both).allSatisfy(reader -> assertThat(reader.finish()).hasSize(WORK.count + 20));
    }

    private static Flux<Item> large() {
        return Flux.range(0, 20).map(number -> Item.of(number, 50_000));
    }

    @Test
    void aQuotaFailsTheSortThatFindsItUsedUpAndServesTheNext() {
        pool = MemoryPool.of(1024 * KIB);
        quota = SpillQuota.of(800 * KIB);
        SortOptions options = patient().memory("256KiB");
        Reader<Item> first = stalled(options);
        assertThat(quota.usedBytes()).isGreaterThan(400 * KIB);

        assertThat(Reader.ofAll(sorted(WORK.source(), options)).awaitError())
                .isInstanceOf(SpillException.class)
                .hasMessageContainingAll("SpillQuota of 800 KiB", "other sorts hold");
        assertThat(quota.peakBytes()).isEqualTo(quota.limitBytes());

        assertThat(first.finish()).isEqualTo(WORK.sorted());
        assertThat(quota.usedBytes()).isZero();
        assertThat(Reader.ofAll(sorted(WORK.source(), options)).finish()).isEqualTo(WORK.sorted());
    }

    @Test
    void aSortsOwnLimitHoldsBesideTheQuota() {
        assertThat(Reader.ofAll(sorted(WORK.source(), patient().maxSpill(100 * KIB)))
                        .awaitError())
                .hasMessageContaining("maxSpill limit of 100 KiB");
        assertThat(quota.peakBytes()).isEqualTo(100 * KIB);
    }

    @Test
    void negativeSettingsAreRefused() {
        assertThatIllegalArgumentException().isThrownBy(() -> SpillQuota.of(-1));
        assertThatIllegalArgumentException().isThrownBy(() -> patient().waitForPool(Duration.ofMillis(-1)));
    }
}
