package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.spill.FaultyStorage;
import io.github.ovcsort.internal.spill.MemoryStorage;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.WatchedStorage;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The operators that use a disk of their own: the store, the joins and the buffer. */
class OwnDiskTest {
    private static final Flux<Item> ITEMS = Flux.range(0, 3000).map(number -> Item.of(number, 100));

    enum Operator {
        STORE,
        JOIN,
        SORTED_JOIN,
        BUFFER;

        Flux<?> on(SortOptions options, Scheduler scheduler) {
            return switch (this) {
                case STORE ->
                    OvcSort.by(Item::key, options)
                            .scheduler(scheduler)
                            .store(ITEMS)
                            .flatMapMany(store -> Flux.using(() -> store, SortedStore::all));
                case JOIN ->
                    OvcSort.join(ITEMS.take(2), item -> 0, ITEMS, item -> 0, JoinType.INNER, options, scheduler);
                case SORTED_JOIN ->
                    SortedFlux.join(ITEMS.take(2), item -> 0, ITEMS, item -> 0, JoinType.INNER, options, scheduler);
                case BUFFER -> {
                    Sinks.Empty<Void> sent = Sinks.empty();
                    yield ITEMS.doFinally(signal -> sent.tryEmitEmpty().orThrow())
                            .transform(OvcSort.onBackpressureSpill(options, scheduler))
                            .delayUntil(item -> sent.asMono());
                }
            };
        }
    }

    @ParameterizedTest
    @EnumSource(Operator.class)
    void aFaultOfTheDiskGivesARightStartAndOneErrorAndLeavesNothing(Operator operator) {
        List<?> right = Reader.ofAll(operator.on(SortOptions.defaults(), Schedulers.boundedElastic()))
                .finish();
        Random random = new Random(1);
        int failures = 0;
        for (int round = 0; round < 40; round++) {
            FaultyStorage faulty = new FaultyStorage(
                    new MemoryStorage(),
                    List.of(FaultyStorage.Call.values()).get(round % 2),
                    List.of(FaultyStorage.Fault.values()).get(round % 5),
                    1 + random.nextInt(1 + 2 * round),
                    round);
            Probe probe = new Probe("256KiB", faulty);

            Reader<?> reader = Reader.of(operator.on(probe.options, Schedulers.boundedElastic()), 0);
            reader.subscription().request(Long.MAX_VALUE);

            Optional<Throwable> error = reader.awaitEnd();
            error.ifPresent(each -> assertThat(each).as("%s", faulty).isInstanceOf(SpillException.class));
            assertThat(reader.elements())
                    .as("%s", faulty)
                    .isEqualTo(
                            error.isEmpty()
                                    ? right
                                    : right.subList(0, reader.elements().size()));
            eventually("nothing is held after " + faulty, probe::holdsNothing);
            failures += error.isPresent() ? 1 : 0;
        }
        assertThat(failures).isPositive();
    }

    @ParameterizedTest
    @EnumSource(Operator.class)
    void theDiskIsUsedOnTheSchedulerThatIsGiven(Operator operator) {
        assertDiskIsUsedOnOwnScheduler(operator::on);
    }

    @Test
    void groupsTakeOptionsAndASchedulerAfterTheirKey() {
        assertDiskIsUsedOnOwnScheduler((options, scheduler) -> ITEMS.transform(OvcSort.groupBy(Item::key)
                .options(options)
                .scheduler(scheduler)
                .orderedBy(Item::number)
                .each((key, group) -> group)));
    }

    private static void assertDiskIsUsedOnOwnScheduler(BiFunction<SortOptions, Scheduler, Flux<?>> operator) {
        Set<String> threads = ConcurrentHashMap.newKeySet();
        Runnable note = () -> threads.add(Thread.currentThread().getName());
        Probe probe = new Probe("256KiB", new WatchedStorage(new MemoryStorage(), note, note));
        Scheduler own = Schedulers.newBoundedElastic(1, 1000, "own");

        assertThat(Reader.of(operator.apply(probe.options, own), 0).finish()).hasSizeGreaterThanOrEqualTo(3000);

        own.dispose();
        assertThat(threads).isNotEmpty().allMatch(name -> name.startsWith("own"));
    }
}
