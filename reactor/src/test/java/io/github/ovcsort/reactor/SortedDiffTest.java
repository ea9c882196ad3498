package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.error.SortException;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.spill.FaultyStorage;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;

@ExtendWith(NoBlocking.class)
@Timeout(120)
class SortedDiffTest {
    record Booking(Integer account, int amount) {}

    @Test
    void aDoubleBookingIsAddedAndEqualSidesAreNoChange() {
        Booking rent = new Booking(1, 500);
        Booking food = new Booking(1, 20);

        StepVerifier.create(SortedFlux.diff(Flux.just(rent, food), Flux.just(food, rent, rent), Booking::account))
                .expectNext(new Change<>(Change.Kind.ADDED, null, rent))
                .verifyComplete();
    }

    @Test
    void seededLedgersGiveWhatListsDoAndEveryElementIsEmittedOrDiscarded() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            int accounts = 1 + random.nextInt(30);
            List<Booking> before = ledger(random, accounts);
            List<Booking> after = ledger(random, accounts);
            Flux<Booking> first = Flux.fromIterable(before).hide().publishOn(Schedulers.parallel(), 5);
            Flux<Booking> second = Flux.fromIterable(after).subscribeOn(Schedulers.parallel());
            BiPredicate<Booking, Booking> same =
                    seed % 2 == 0 ? Booking::equals : (a, b) -> a.amount / 2 == b.amount / 2;
            AtomicInteger discarded = new AtomicInteger();

            List<Change<Booking>> changes = (seed % 2 == 0
                            ? SortedFlux.diff(first, second, Booking::account)
                            : SortedFlux.diff(first, second, SortKey.asc(Booking::account), same))
                    .doOnDiscard(Booking.class, booking -> discarded.incrementAndGet())
                    .limitRate(3)
                    .collectList()
                    .block();

            assertThat(changes).as("seed " + seed).isEqualTo(oracle(before, after, accounts, same));
            int emitted = changes.stream()
                    .mapToInt(change -> change.kind() == Change.Kind.CHANGED ? 2 : 1)
                    .sum();
            assertThat(emitted + discarded.get()).isEqualTo(before.size() + after.size());
        }
    }

    /** The last account has null as its key. */
    private static List<Booking> ledger(Random random, int accounts) {
        return random.ints(random.nextInt(120), 0, accounts + 1)
                .sorted()
                .mapToObj(account -> new Booking(account == accounts ? null : account, random.nextInt(8)))
                .toList();
    }

    private static List<Change<Booking>> oracle(
            List<Booking> before, List<Booking> after, int accounts, BiPredicate<Booking, Booking> same) {
        List<Change<Booking>> changes = new ArrayList<>();
        for (int account = 0; account <= accounts; account++) {
            Integer key = account == accounts ? null : account;
            List<Booking> olds = new ArrayList<>();
            List<Booking> news = new ArrayList<>(
                    after.stream().filter(b -> Objects.equals(b.account, key)).toList());
            before.stream()
                    .filter(b -> Objects.equals(b.account, key))
                    .forEach(old -> news.stream()
                            .filter(b -> same.test(old, b))
                            .findFirst()
                            .ifPresentOrElse(news::remove, () -> olds.add(old)));
            for (int i = 0; i < Math.max(olds.size(), news.size()); i++) {
                Change.Kind kind = i >= olds.size()
                        ? Change.Kind.ADDED
                        : i >= news.size() ? Change.Kind.REMOVED : Change.Kind.CHANGED;
                changes.add(
                        new Change<>(kind, i < olds.size() ? olds.get(i) : null, i < news.size() ? news.get(i) : null));
            }
        }
        return changes;
    }

    @Test
    void aLargeKeyInOppositeOrdersCancelsOutAndCountsAgainstThePool() {
        Probe probe = new Probe("64MiB");
        Flux<Booking> up = Flux.range(0, 100_000).map(n -> new Booking(1, n));
        Flux<Booking> down = Flux.range(0, 100_000).map(n -> new Booking(1, 99_999 - n));

        StepVerifier.create(SortedFlux.diff(up, down, Booking::account, probe.options))
                .verifyComplete();
        assertThat(probe.assertEnded(Outcome.COMPLETED).peakMemoryBytes()).isGreaterThan(10_000_000);
    }

    @ParameterizedTest
    @CsvSource({"1, true", "40, true", "3000, true", "1000000, true", "40, false", "3000, false"})
    void keysThatSpillGiveWhatTheyDoInMemory(int values, boolean byEquals) {
        Random random = new Random(values);
        List<Booking> before = IntStream.range(0, 9000)
                .mapToObj(n -> new Booking(n / 4000, random.nextInt(values)))
                .toList();
        List<Booking> after = IntStream.range(0, 12_000)
                .mapToObj(n -> new Booking(n / 5500, random.nextInt(values)))
                .toList();
        BiPredicate<Booking, Booking> same = byEquals ? Booking::equals : (a, b) -> a.amount / 2 == b.amount / 2;
        Probe probe = new Probe("256KiB");
        Flux<Booking> first = Flux.fromIterable(before).hide().publishOn(Schedulers.parallel());
        Flux<Booking> second = Flux.fromIterable(after).subscribeOn(Schedulers.parallel());
        AtomicInteger discarded = new AtomicInteger();

        List<Change<Booking>> changes = (byEquals
                        ? SortedFlux.diff(first, second, Booking::account, probe.options)
                        : SortedFlux.diff(first, second, Booking::account, same, probe.options))
                .doOnDiscard(Booking.class, booking -> discarded.incrementAndGet())
                .hide()
                .publishOn(Schedulers.parallel())
                .collectList()
                .block();

        assertThat(changes).isEqualTo(oracle(before, after, 3, same));
        assertThat(discarded.get()
                        + changes.stream()
                                .mapToInt(change -> change.kind() == Change.Kind.CHANGED ? 2 : 1)
                                .sum())
                .isEqualTo(21_000);
        SortStats stats = probe.assertEnded(Outcome.COMPLETED);
        assertThat(stats.spilledBytes()).isPositive();
        assertThat(stats.peakMemoryBytes()).isLessThanOrEqualTo(256 << 10);
    }

    @Test
    void halfAMillionElementsOfOneKeySpill() {
        Probe probe = new Probe("4MiB");
        Flux<Booking> up = Flux.range(0, 500_000).map(n -> new Booking(1, n));
        Flux<Booking> down = Flux.range(0, 500_000).map(n -> new Booking(1, 500_000 - n));

        StepVerifier.create(SortedFlux.diff(up, down, Booking::account, probe.options))
                .expectNext(new Change<>(Change.Kind.CHANGED, new Booking(1, 0), new Booking(1, 500_000)))
                .verifyComplete();
        assertThat(probe.assertEnded(Outcome.COMPLETED).spilledBytes()).isPositive();
    }

    @Test
    void elementsThatOnlyEqualThemselvesAreAnErrorWhenTheySpillAndNoneIsLost() {
        record Blob(int key, Object bytes) {}
        Probe probe = new Probe("256KiB");
        AtomicInteger unaccounted = new AtomicInteger();
        Flux<Blob> side =
                Flux.range(0, 100_000).map(n -> new Blob(1, new byte[8])).doOnNext(b -> unaccounted.incrementAndGet());

        assertThat(Reader.ofAll(SortedFlux.diff(side, side, Blob::key, probe.options)
                                .doOnDiscard(Blob.class, b -> unaccounted.decrementAndGet()))
                        .awaitError())
                .isInstanceOf(SortException.class)
                .hasMessageContaining("BiPredicate");
        eventually("all are discarded", () -> unaccounted.get() == 0);
        probe.assertEnded(Outcome.FAILED);
    }

    @ParameterizedTest
    @EnumSource
    void aFaultOfTheDiskIsOneErrorAfterTheRelease(FaultyStorage.Call call) {
        for (int nth : new int[] {1, 7, 60}) {
            FaultyStorage.Fault fault =
                    call == FaultyStorage.Call.READ ? FaultyStorage.Fault.CORRUPT : FaultyStorage.Fault.FAIL;
            Probe probe = new Probe("256KiB", new FaultyStorage(Storage.DISK, call, fault, nth, nth));
            Flux<Booking> side =
                    Flux.range(0, 20_000).map(n -> new Booking(1, n)).subscribeOn(Schedulers.parallel());

            assertThat(Reader.ofAll(SortedFlux.diff(side, side, Booking::account, probe.options))
                            .awaitError())
                    .isInstanceOf(SpillException.class);
            probe.assertEnded(Outcome.FAILED);
        }
    }

    @Test
    void aKeyThatOnlyOneSideHasNeedNotFit() {
        Flux<Booking> many = Flux.range(0, 50_000).map(n -> new Booking(1, n));

        StepVerifier.create(SortedFlux.diff(many, Flux.empty(), Booking::account, new Probe("256KiB").options))
                .expectNextCount(50_000)
                .verifyComplete();
    }

    @Test
    void twoSpillingSortsAndTheirDiffShareOnePool() {
        SortOptions options = SortOptions.defaults().memory("2MiB").pool(MemoryPool.of(2 << 20));
        Flux<Item> items = Flux.range(0, 30_000).map(n -> new Item(n % 40, n, "x".repeat(50)));
        OvcSort<Item> sort = OvcSort.by(Item::key, options);

        StepVerifier.create(SortedFlux.diff(items.transform(sort), items.skip(1).transform(sort), Item::key, options))
                .expectNextMatches(change -> change.before().number() == 0)
                .verifyComplete();
    }

    @Test
    void disorderNamesTheInput() {
        assertThat(Reader.ofAll(SortedFlux.diff(Flux.just(1, 2), Flux.just(2, 1), n -> n))
                        .awaitError())
                .isInstanceOf(OutOfOrderException.class)
                .hasMessageStartingWith("The second input of the diff is out of order");
    }
}
