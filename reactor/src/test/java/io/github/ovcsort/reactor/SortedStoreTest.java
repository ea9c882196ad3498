package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.PATIENCE;
import static io.github.ovcsort.reactor.rig.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.Keep;
import io.github.ovcsort.KeyType;
import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.SpillQuota;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.spill.FaultyStorage;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.reactor.rig.Entry;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.OrderCheck;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.Threading;
import io.github.ovcsort.reactor.rig.WatchedStorage;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

@ExtendWith(NoBlocking.class)
class SortedStoreTest {
    private static final int COUNT = 20_000;

    private final Probe probe = new Probe("1MiB");

    enum Size {
        ON_THE_HEAP(40, "8MiB"),
        SORTED_IN_MEMORY(4000, "8MiB"),
        SPILLED(6000, "256KiB");

        final int count;
        final String memory;

        Size(int count, String memory) {
            this.count = count;
            this.memory = memory;
        }
    }

    static Stream<Arguments> everyKeyAndSize() {
        return Stream.of(Entry.Key.values())
                .flatMap(key -> Stream.of(Size.values()).map(size -> Arguments.of(key, size)));
    }

    @ParameterizedTest
    @MethodSource("everyKeyAndSize")
    void everyReadingIsThatOfASortedList(Entry.Key key, Size size) {
        Random random = new Random(key.name().hashCode() + size.count);
        List<Entry> input = Entry.list(random, size.count, random.nextBoolean() ? 5 : 300);
        List<Entry> sorted = key.sorted(input);
        Probe own = new Probe(size.memory);
        SortOptions options = own.options.compressed(random.nextBoolean()).encrypted(random.nextBoolean());

        SortedStore<Entry> store = build(OvcSort.by(key.sortKey, options), Flux.fromIterable(input));

        assertThat(own.stats().runs() > 0).isEqualTo(size == Size.SPILLED);
        assertThat(own.storage.openFiles()).isEqualTo(size == Size.ON_THE_HEAP ? 0 : 1);
        assertThat(store.size()).isEqualTo(size.count);
        assertThat(read(store.all())).isEqualTo(sorted);
        List<Entry> probes = Entry.list(random, 30, 310);
        for (int i = 0; i < probes.size(); i++) {
            int offset = random.nextInt(size.count + 10);
            int count = random.nextInt(400);
            assertThat(read(store.page(offset, count)))
                    .isEqualTo(sorted.stream().skip(offset).limit(count).toList());
            assertLookUps(store, key, sorted, input.get(random.nextInt(size.count)), probes.get(i));
            assertLookUps(store, key, sorted, probes.get(i), input.get(random.nextInt(size.count)));
        }
        closeAndAwaitRelease(store, own);
    }

    private static void assertLookUps(SortedStore<Entry> store, Entry.Key key, List<Entry> sorted, Entry a, Entry b) {
        Object from = key.valuesOf(a)[0];
        Object to = key.valuesOf(b)[0];
        assertThat(read(store.get(key.valuesOf(a))))
                .isEqualTo(sorted.stream()
                        .filter(each -> key.order.compare(each, a) == 0)
                        .toList());
        assertThat(read(store.get(from)))
                .isEqualTo(sorted.stream()
                        .filter(each -> key.compareFirst(each, a) == 0)
                        .toList());
        assertThat(read(store.range(from, to)))
                .isEqualTo(sorted.stream()
                        .filter(each -> from == null || key.compareFirst(each, a) >= 0)
                        .filter(each -> to == null || key.compareFirst(each, b) < 0)
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 30, COUNT})
    void itHoldsWhatTheSortWouldEmit(int count) {
        OvcSort<Item> sort = OvcSort.<Item>by(item -> item.key() % 7000).memory("256KiB");
        for (OvcSort<Item> shaped : List.of(
                sort.distinct(Keep.LAST),
                sort.distinct().inArrivalOrder(),
                sort.reduce((a, b) -> new Item(a.key(), a.number() + b.number(), b.text()))
                        .limit(5000),
                sort.limit(0),
                sort.codec(Item.codec(item -> {}, item -> {})))) {
            List<Item> expected = read(items(count).transform(shaped));
            try (SortedStore<Item> store = build(shaped, items(count))) {
                assertThat(store.size()).isEqualTo(expected.size());
                assertThat(read(store.all())).isEqualTo(expected);
            }
        }
    }

    @Test
    void elementsThatAreTheirOwnKeysComeBackWhole() {
        Flux<String> words = Flux.range(0, COUNT).map(n -> "a long common prefix " + n * 7919 % COUNT);
        List<String> sorted = read(words.sort());

        try (SortedStore<String> store = build(OvcSort.by(word -> word, probe.options), words)) {
            assertThat(read(store.page(12_345, 3))).isEqualTo(sorted.subList(12_345, 12_348));
            assertThat(read(store.range(sorted.get(7000), sorted.get(15_000)))).isEqualTo(sorted.subList(7000, 15_000));
            assertThat(read(store.get("a long common prefix"))).isEmpty();
        }
    }

    @Test
    void oneKeyOfMillionsOfElementsIsFoundWholeAndInItsOrderOfArrival() {
        int many = 2_000_000;
        Flux<Integer> numbers = Flux.range(-5, many + 10);

        try (SortedStore<Integer> store =
                build(OvcSort.<Integer>by(n -> n < 0 ? 0 : n < many ? 1 : 2, probe.options), numbers)) {
            assertThat(store.get(1)
                            .index()
                            .filter(pair -> pair.getT1() == (long) pair.getT2())
                            .count()
                            .block(PATIENCE))
                    .isEqualTo(many);
            assertThat(read(store.get(2))).hasSize(5).startsWith(many);
            assertThat(read(store.page(1_500_005, 1))).containsExactly(1_500_000);
        }
    }

    @Test
    void aLookUpReadsAboutOneBlockAndDecodesOnlyWhatItGives() {
        AtomicInteger decoded = new AtomicInteger();
        OvcSort<Item> sort = OvcSort.<Item>by(Item::number, probe.options)
                .codec(Item.codec(item -> {}, item -> decoded.incrementAndGet()));

        try (SortedStore<Item> store = build(sort, items(COUNT))) {
            long before = probe.storage.bytesRead();
            assertThat(read(store.get(17_000L))).containsExactly(Item.of(17_000, 100));
            assertThat(read(store.page(9000, 2))).containsExactly(Item.of(9000, 100), Item.of(9001, 100));
            assertThat(probe.storage.bytesRead() - before).isBetween(1L, 100_000L);
            assertThat(decoded).hasValue(3);
        }
    }

    @Test
    void badArgumentsAreRefusedByTheirCall() {
        SortedStore<Item> store = build(probe.sort(), items(10));
        SortedStore<Item> byArrival =
                build(OvcSort.<Item>by(Item::key).distinct().inArrivalOrder(), items(10));

        assertThatThrownBy(() -> store.get("7"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("Column 1", "java.lang.Integer", "java.lang.String");
        assertThatThrownBy(() -> store.range(1.5, null)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> store.get(1, 2)).hasMessageContaining("1 column");
        assertThatThrownBy(() -> store.page(-1, 1)).hasMessageContaining("offset of -1");
        assertThatThrownBy(() -> byArrival.get(1)).hasMessageContaining("arrival order");
        assertThat(read(store.page(Long.MAX_VALUE, Integer.MAX_VALUE))).isEmpty();
        assertThat(read(store.range(Long.MIN_VALUE, Long.MAX_VALUE))).hasSize(10);
    }

    @ParameterizedTest
    @EnumSource(Threading.class)
    void readersThatStallOrCancelHoldUpNoOtherAndCloseEndsThem(Threading threading) {
        SortedStore<Item> store =
                threading.sort(probe.options).store(items(COUNT)).block(PATIENCE);
        Reader<Item> stalled = Reader.of(store.all(), 5000);
        Reader<Item> silent = Reader.of(store.all(), 0);

        assertThat(store.all().take(3000).count().block(PATIENCE)).isEqualTo(3000);
        assertThat(OrderCheck.count(store.all(), number -> Item.of(number, 100)).block(PATIENCE))
                .isEqualTo(COUNT);
        stalled.awaitElements(5000);
        Flux<Item> madeBefore = store.page(0, 1);
        closeAndAwaitRelease(store, probe);
        store.close();

        assertThat(List.of(stalled, silent, Reader.ofAll(madeBefore), Reader.ofAll(store.get(1))))
                .allSatisfy(reader -> assertThat(reader.awaitError())
                        .isInstanceOf(IllegalStateException.class)
                        .hasMessageContaining("closed"));
    }

    @Test
    void closeAmongReadersGivesEachAPrefixAndOneError() {
        Queue<Throwable> dropped = new ConcurrentLinkedQueue<>();
        List<Item> sorted = read(items(3000).sort(Item.STABLE_ORDER));
        Hooks.onErrorDropped(dropped::add);
        try {
            for (int round = 0; round < 30; round++) {
                SortedStore<Item> store = build(OvcSort.by(Item::key), items(3000));
                List<Reader<Item>> readers = Stream.generate(() -> Reader.ofAll(store.all()))
                        .limit(4)
                        .toList();
                store.page(round * 90L, 1)
                        .doOnNext(item -> store.close())
                        .onErrorComplete()
                        .blockLast(PATIENCE);
                for (Reader<Item> reader : readers) {
                    Optional<Throwable> error = reader.awaitEnd();
                    error.ifPresent(each -> assertThat(each).hasMessageContaining("closed"));
                    assertThat(reader.elements())
                            .isEqualTo(sorted.subList(
                                    0,
                                    error.isEmpty() ? 3000 : reader.elements().size()));
                }
            }
        } finally {
            Hooks.resetOnErrorDropped();
        }
        assertThat(dropped).isEmpty();
    }

    @Test
    void aSubscriberThatInterruptsItsThreadHarmsNoReader() {
        try (SortedStore<Item> store = build(probe.sort(), items(COUNT))) {
            assertThat(store.all()
                            .doOnNext(item -> Thread.currentThread().interrupt())
                            .subscribeOn(Schedulers.boundedElastic())
                            .count()
                            .block(PATIENCE))
                    .isEqualTo(COUNT);
        }
    }

    @Test
    void anIdleStoreKeepsOnlyItsFencesAndReportsItsFile() {
        try (SortedStore<Item> store = build(probe.sort(), items(COUNT))) {
            assertThat(probe.pool.usedBytes()).isBetween(1L, 40L << 10);
            assertThat(probe.stats().outcome()).isEqualTo(Outcome.COMPLETED);
            assertThat(probe.stats().recordsOut()).isEqualTo(store.size());
            assertThat(probe.stats().spilledBytes()).isEqualTo(probe.storage.bytesWritten());
            assertThat(probe.stats().peakMemoryBytes()).isLessThanOrEqualTo(1 << 20);
        }
    }

    @Test
    void readersOfLargeElementsCountInThePool() {
        try (SortedStore<Item> store = build(probe.sort(), Flux.range(0, 20).map(number -> Item.of(number, 100_000)))) {
            long idle = probe.pool.usedBytes();
            Reader<Item> reader = Reader.of(store.all(), 1);
            reader.awaitElements(1);

            assertThat(probe.pool.usedBytes()).isGreaterThan(idle + 200_000);
            assertThat(reader.finish()).hasSize(20);
            assertThat(probe.pool.usedBytes()).isEqualTo(idle);
        }
    }

    @Test
    void storesThatAreBuiltAtOnceWaitTheirTurnInAPool() {
        MemoryPool pool = MemoryPool.of("1MiB");
        OvcSort<Item> sort =
                OvcSort.by(Item::key, SortOptions.defaults().pool(pool).waitForPool(PATIENCE));

        List<SortedStore<Item>> stores = read(Flux.range(0, 12).flatMap(n -> sort.store(items(8000))));

        for (SortedStore<Item> store : stores) {
            assertThat(OrderCheck.count(store.all(), number -> Item.of(number, 100))
                            .block(PATIENCE))
                    .isEqualTo(8000);
            store.close();
        }
        assertThat(pool.usedBytes()).isZero();
    }

    @Test
    void readersThatFeedSortsAllFinishInAPoolThatHoldsFewOfThem() {
        MemoryPool pool = MemoryPool.of("1MiB");
        SortOptions options = SortOptions.defaults().pool(pool).waitForPool(PATIENCE.dividedBy(2));
        Flux<Item> items = Flux.range(0, 60).map(number -> Item.of(number, 20_000));

        try (SortedStore<Item> store = build(OvcSort.by(Item::key, options), items)) {
            List<Item> expected = read(items);
            Flux<Item> byNumber = store.range(0, null).transform(OvcSort.by(Item::number, options));

            assertThat(read(Flux.range(0, 24)
                            .flatMap(n -> byNumber.collectList().map(expected::equals))))
                    .hasSize(24)
                    .containsOnly(true);
        }
        assertThat(pool.usedBytes()).isZero();
    }

    @Test
    void storesThatAreZippedWithSortsAllFinishInAPoolThatHoldsFewOfThem() {
        MemoryPool pool = MemoryPool.of("1MiB");
        OvcSort<Item> sort =
                OvcSort.by(Item::key, SortOptions.defaults().pool(pool).waitForPool(PATIENCE.dividedBy(2)));
        Flux<Item> stored = sort.store(items(2000)).flatMapMany(store -> Flux.using(() -> store, SortedStore::all));
        Mono<Long> equal = Flux.zip(stored, items(2000).transform(sort), Item::equals)
                .filter(same -> same)
                .count();

        assertThat(read(Flux.range(0, 32).flatMap(n -> equal))).hasSize(32).containsOnly(2000L);
        eventually("the pool is empty", () -> pool.usedBytes() == 0);
    }

    @Test
    void valuesAreEqualWhereTheKeyCannotTellThemApart() {
        SortKey<String> key = SortKey.<String, String>asc(text -> text.substring(0, 1), KeyType.ignoringCase())
                .thenDesc(text -> new BigDecimal(text.substring(1)))
                .thenAsc(String::length, KeyType.number());
        SortedStore<String> store = build(OvcSort.by(key), Flux.just("b1", "A1.50", "a2", "a1.5"));

        assertThat(read(store.get("A"))).containsExactly("a2", "a1.5", "A1.50");
        assertThat(read(store.get("a", new BigDecimal("1.500"), 5.0))).containsExactly("A1.50");
        assertThat(read(store.get())).hasSize(4);
        assertThat(read(store.get((Object[]) null))).isEmpty();
    }

    @Test
    void aStoreThatIsDroppedIsFreedButNotWhileAFluxOfItLives() {
        readAfterACollection(build(probe.sort(), items(COUNT)).all());

        eventually("it is collected", () -> {
            System.gc();
            return probe.holdsNothing();
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 60, 200})
    void aCancelAtAnyWriteLeavesNothing(int writes) {
        AtomicInteger left = new AtomicInteger(writes);
        Reader<SortedStore<Item>> reader = new Reader<>(1);
        Probe own = new Probe("1MiB", new WatchedStorage(Storage.DISK, () -> {}, () -> {
            if (left.decrementAndGet() == 0) {
                reader.subscription().cancel();
            }
        }));

        own.sort().store(items(COUNT)).subscribe(reader);

        own.assertEnded(Outcome.CANCELLED);
        assertThat(reader.elements()).isEmpty();
    }

    @Test
    void itsFileAndTheSortsKeepToOneLimitBesideAQuota() {
        SpillQuota quota = SpillQuota.of("1GiB");
        OvcSort<Item> sort = probe.sort().options(probe.options.maxSpill("3MB").maxSpill(quota));

        assertThat(Reader.ofAll(sort.store(items(COUNT)).flux()).awaitError())
                .isInstanceOf(SpillException.class)
                .hasMessageContaining("maxSpill limit");
        probe.assertEnded(Outcome.FAILED);
        assertThat(quota.peakBytes()).isBetween(2_900_000L, 3_000_000L);
        assertThat(quota.usedBytes()).isZero();
    }

    @Test
    void damageFailsOnlyTheReaderThatMeetsIt() {
        Probe own = new Probe(
                "64MiB", new FaultyStorage(Storage.DISK, FaultyStorage.Call.READ, FaultyStorage.Fault.CORRUPT, 5, 1));

        try (SortedStore<Item> store = build(own.sort(), items(COUNT))) {
            assertThat(Reader.ofAll(store.all()).awaitError())
                    .isInstanceOf(SpillException.class)
                    .hasMessageContaining("damaged");
            assertThat(store.all().count().block(PATIENCE)).isEqualTo(COUNT);
        }
    }

    record Delivery(int number, String body, Runnable acknowledge) {}

    @Test
    void handlesComeBackToEveryReader() {
        AtomicInteger acknowledged = new AtomicInteger();
        Flux<Delivery> deliveries =
                Flux.range(0, 2000).map(n -> new Delivery(n % 1500, "x".repeat(1000), acknowledged::incrementAndGet));
        OvcSort<Delivery> sort = OvcSort.<Delivery>by(
                        Delivery::number, probe.options.memory("2MiB").byReference(Runnable.class))
                .distinct();

        try (SortedStore<Delivery> store = build(sort, deliveries)) {
            read(store.all().repeat(1))
                    .forEach(delivery -> delivery.acknowledge().run());
        }
        assertThat(acknowledged).hasValue(3000);
    }

    private static void readAfterACollection(Flux<Item> all) {
        System.gc();
        assertThat(all.count().block(PATIENCE)).isEqualTo(COUNT);
    }

    private static void closeAndAwaitRelease(SortedStore<?> store, Probe owner) {
        Mono.fromRunnable(store::close).subscribeOn(Schedulers.parallel()).block(PATIENCE);
        eventually("nothing is held", owner::holdsNothing);
    }

    private static Flux<Item> items(int count) {
        return Flux.range(0, count).map(number -> Item.of(number, 100));
    }

    private static <T> SortedStore<T> build(OvcSort<T> sort, Flux<T> source) {
        return sort.store(source).subscribeOn(Schedulers.parallel()).block(PATIENCE);
    }

    /** Subscribes and requests on threads that must not block. */
    private static <T> List<T> read(Flux<T> flux) {
        return flux.subscribeOn(Schedulers.parallel())
                .publishOn(Schedulers.parallel(), 100)
                .collectList()
                .block(PATIENCE);
    }
}
