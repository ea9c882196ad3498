package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.Threading;
import io.github.ovcsort.reactor.rig.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.test.publisher.TestPublisher;

class OvcSortTest {
    @ParameterizedTest
    @MethodSource("io.github.ovcsort.reactor.rig.Threading#withEveryWorkload")
    void theResultIsThatOfAStableSortOnAnyThreads(Workload workload, Threading threading) {
        Probe probe = new Probe(workload.memory);

        assertThat(Reader.ofAll(workload.source().transform(threading.sort(probe.options)))
                        .finish())
                .isEqualTo(workload.sorted());

        SortStats stats = probe.assertEnded(Outcome.COMPLETED);
        workload.assertPath(stats);
        assertThat(List.of(stats.recordsIn(), stats.recordsOut())).containsOnly((long) workload.count);
        assertThat(probe.storage.filesCreated()).isEqualTo(workload.spills() ? 1 : 0);
    }

    @ParameterizedTest
    @EnumSource
    void equalKeysKeepTheirOrderInBothDirections(Workload workload) {
        assertThat(sortAmongFiller(SortKey.asc(Item::key), workload)).isEqualTo("bdace");
        assertThat(sortAmongFiller(SortKey.desc(Item::key), workload)).isEqualTo("acebd");
    }

    /** Sorts {@code 2a 1b 2c 1d 2e}, spread evenly through the workload. */
    private static String sortAmongFiller(SortKey<Item> key, Workload workload) {
        Probe probe = new Probe(workload.memory);
        int gap = workload.count / 5;
        String letters = workload.source()
                .map(item -> item.number() % gap != 0
                        ? item
                        : new Item(2 - item.number() / gap % 2, -1, Character.toString('a' + item.number() / gap)))
                .transform(OvcSort.by(key, probe.options))
                .filter(item -> item.number() == -1)
                .map(Item::text)
                .collect(Collectors.joining())
                .block(PATIENCE);
        workload.assertPath(probe.assertEnded(Outcome.COMPLETED));
        return letters;
    }

    @Test
    void whatCannotChangeComesOutAsItIsAndAllElseAsACopy() {
        Item item = Item.of(0, 10);
        List<Item> list = new ArrayList<>(List.of(item));

        assertThat(Flux.just(item).transform(OvcSort.by(Item::key)).blockLast(PATIENCE))
                .isSameAs(item);
        assertThat(Flux.just(list).transform(OvcSort.<List<Item>>by(List::size)).blockLast(PATIENCE))
                .isEqualTo(list)
                .isNotSameAs(list);
    }

    @Test
    void nothingComesOutBeforeTheSourceCompletes() {
        TestPublisher<Integer> source = TestPublisher.create();
        Reader<Integer> reader = Reader.ofAll(source.flux().transform(OvcSort.by(number -> number)));

        source.next(2, 1);
        assertThat(reader.elements()).isEmpty();
        source.complete();
        assertThat(reader.elements()).containsExactly(1, 2);
    }

    @Test
    void oneOperatorServesManySubscribersAtOnce() {
        OvcSort<Item> sort = OvcSort.by(Item::key).memory("256KiB");
        sort.limit(1);
        Flux<Item> sorted = Workload.ONE_MERGE.source().transform(sort);

        List<Reader<Item>> readers = List.of(Reader.of(sorted, 1), Reader.of(sorted, 1), Reader.of(sorted, 1));

        assertThat(readers).allSatisfy(reader -> assertThat(reader.finish()).isEqualTo(Workload.ONE_MERGE.sorted()));
    }

    static Stream<UnaryOperator<OvcSort<Item>>> variants() {
        return Stream.of(
                sort -> sort,
                OvcSort::distinct,
                sort -> sort.distinct(Keep.LAST).inArrivalOrder(),
                sort -> sort.limit(10),
                sort -> sort.limit(0));
    }

    @ParameterizedTest
    @MethodSource("variants")
    void eachOriginalIsEitherEncodedOnceOrDiscarded(UnaryOperator<OvcSort<Item>> variant) {
        AtomicIntegerArray fates = new AtomicIntegerArray(20_000);
        Consumer<Item> count = item -> fates.incrementAndGet(item.number());
        OvcSort<Item> sort =
                OvcSort.<Item>by(item -> item.key() % 5000).memory("256KiB").codec(Item.codec(count, item -> {}));

        Flux.range(0, fates.length())
                .map(number -> Item.of(number, 50))
                .transform(variant.apply(sort))
                .doOnDiscard(Item.class, count)
                .blockLast(PATIENCE);

        assertThat(IntStream.range(0, fates.length()).map(fates::get).distinct())
                .containsExactly(1);
    }

    @Test
    void parallelismOneKeepsTheHeavyWorkOnOneThreadAtATime() {
        AtomicInteger comparing = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        SortKey<Item> key = SortKey.comparing((a, b) -> {
            most.accumulateAndGet(comparing.incrementAndGet(), Math::max);
            comparing.decrementAndGet();
            return Integer.compare(a.key(), b.key());
        });
        Probe probe = new Probe("256KiB");

        Workload.ONE_MERGE
                .source()
                .transform(Threading.ONE_TASK.<Item>sort(key, probe.options))
                .blockLast(PATIENCE);

        Workload.ONE_MERGE.assertPath(probe.assertEnded(Outcome.COMPLETED));
        assertThat(most).hasValue(1);
    }

    @ParameterizedTest
    @MethodSource("variants")
    void aSmallInputTouchesNoFileNoPoolAndNoOtherThread(UnaryOperator<OvcSort<Item>> variant) {
        assertStaysSmall(variant, 1000, 0);
        assertStaysSmall(variant, 250, 100);
        assertStaysSmall(variant, 2, 16_000);
        assertStaysSmall(variant, 1, 32_000);
    }

    private static void assertStaysSmall(UnaryOperator<OvcSort<Item>> variant, int count, int textLength) {
        Probe probe = new Probe("256KiB");
        AtomicInteger tasks = new AtomicInteger();
        OvcSort<Item> sort =
                variant.apply(probe.sort()).scheduler(Schedulers.fromExecutor(task -> tasks.incrementAndGet()));
        Reader<Item> reader = Reader.of(
                Flux.range(0, count).map(number -> Item.of(number, textLength)).transform(sort), 0);

        for (int i = 0; i < count; i++) {
            reader.subscription().request(1);
        }

        assertThat(tasks).as("tasks for %d items", count).hasValue(0);
        assertThat(probe.storage.filesCreated()).as("files for %d items", count).isZero();
        assertThat(probe.pool.peakBytes()).isZero();
        assertThat(reader.hasEnded()).isTrue();
        probe.assertEnded(Outcome.COMPLETED);
    }
}
