package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.spill.FaultyStorage;
import io.github.ovcsort.internal.spill.FaultyStorage.Call;
import io.github.ovcsort.internal.spill.FaultyStorage.Fault;
import io.github.ovcsort.internal.spill.MemoryStorage;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.Threading;
import io.github.ovcsort.reactor.rig.WatchedStorage;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;

/**
 * Spoils one read or write of a whole sort at a time. By default it takes a sample of the calls. With
 * {@code -Dovcsort.fullSweep=true} it takes every call in turn, which makes more than 10,000 schedules.
 */
class FaultSweepTest {
    private static final boolean FULL_SWEEP = Boolean.getBoolean("ovcsort.fullSweep");
    private static final int SAMPLE = 5;

    /** A few large records bring the fan-in down, so this much needs several passes. */
    private static final List<Item> INPUT =
            IntStream.range(0, 500).mapToObj(FaultSweepTest::item).toList();

    private static final List<Item> SORTED =
            INPUT.stream().sorted(Item.STABLE_ORDER).toList();

    @ParameterizedTest
    @CsvSource({"false, false", "true, false", "false, true", "true, true"})
    void everyFaultGivesTheRightResultOrARightPrefixAndOneSpillException(boolean compressed, boolean encrypted) {
        UnaryOperator<SortOptions> mode =
                options -> options.compressed(compressed).encrypted(encrypted);
        Random random = new Random(Boolean.hashCode(compressed) * 31L + Boolean.hashCode(encrypted));
        int schedules = 0;
        int failed = 0;
        for (Call call : Call.values()) {
            int calls = callsOfAnUndisturbedSort(mode, call);
            int chosen = FULL_SWEEP ? calls : SAMPLE;
            for (Fault fault : Fault.values()) {
                int errors = 0;
                for (int i = 0; i < chosen; i++) {
                    int nth = 1 + (i * calls + random.nextInt(calls)) / chosen;
                    FaultyStorage storage = new FaultyStorage(new MemoryStorage(), call, fault, nth, random.nextLong());
                    errors += failsRightly(mode, storage) ? 1 : 0;
                }
                assertThat(errors)
                        .as("sorts that %s at a %s failed", fault, call)
                        .isPositive();
                schedules += chosen;
                failed += errors;
            }
        }
        if (FULL_SWEEP) {
            System.out.println(schedules + " schedules, " + failed + " of which ended in a SpillException");
            assertThat(schedules).isGreaterThanOrEqualTo(10_000 / 4);
        }
    }

    /** Its text shrinks to about half, so compressed blocks differ in length and are not tiny. */
    private static Item item(int number) {
        String text = new Random(number)
                .ints(number % 25 == 0 ? 3000 : 10, 100, 1000)
                .mapToObj(word -> "word " + word + ", ")
                .collect(Collectors.joining());
        return new Item(Item.of(number, 0).key(), number, text);
    }

    private static int callsOfAnUndisturbedSort(UnaryOperator<SortOptions> mode, Call call) {
        AtomicInteger reads = new AtomicInteger();
        AtomicInteger writes = new AtomicInteger();
        Probe probe = new Probe(
                "256KiB", new WatchedStorage(new MemoryStorage(), reads::incrementAndGet, writes::incrementAndGet));
        assertThat(sort(mode, probe).finish()).isEqualTo(SORTED);
        assertThat(probe.assertEnded(Outcome.COMPLETED).mergePasses()).isGreaterThan(1);
        return call == Call.READ ? reads.get() : writes.get();
    }

    /** Returns false if the fault did no harm, as when it spoiled bytes that were never needed. */
    private static boolean failsRightly(UnaryOperator<SortOptions> mode, FaultyStorage storage) {
        Probe probe = new Probe("256KiB", storage);
        Reader<Item> reader = sort(mode, probe);
        Optional<Throwable> error = reader.awaitEnd();
        List<Item> elements = reader.elements();

        assertThat(storage.hasStruck()).as("%s struck", storage).isTrue();
        assertThat(elements)
                .as("%s", storage)
                .isEqualTo(error.isPresent() ? SORTED.subList(0, elements.size()) : SORTED);
        error.ifPresent(e -> assertThat(e).as("%s", storage).isInstanceOf(SpillException.class));
        probe.assertEnded(error.isPresent() ? Outcome.FAILED : Outcome.COMPLETED);
        return error.isPresent();
    }

    /** On one thread, every sort makes the same calls, so a schedule can be replayed. */
    private static Reader<Item> sort(UnaryOperator<SortOptions> mode, Probe probe) {
        return Reader.ofAll(Flux.fromIterable(INPUT).transform(Threading.IMMEDIATE.sort(mode.apply(probe.options))));
    }
}
