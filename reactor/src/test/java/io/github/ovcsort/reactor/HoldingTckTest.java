package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.reactor.rig.Item;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.reactivestreams.Publisher;
import org.testng.annotations.AfterClass;
import org.testng.annotations.Factory;
import reactor.core.publisher.Flux;

/** The rules of Reactive Streams for each result of groupBy and each join, in memory and spilled, and for the endless operators spilled. */
public class HoldingTckTest extends SortVerification<Object> {
    /** The TCK asks for a few elements only. So many large ones, which give no result, make even those spill. */
    private static final int FILLER = 28;

    private final BiFunction<Flux<Item>, SortOptions, Flux<?>> operator;
    private final boolean spills;
    private final Queue<SortStats> finished = new ConcurrentLinkedQueue<>();

    private HoldingTckTest(boolean spills, BiFunction<Flux<Item>, SortOptions, Flux<?>> operator) {
        this.spills = spills;
        this.operator = operator;
    }

    @Factory
    public static Object[] operators() {
        List<HoldingTckTest> tests = new ArrayList<>();
        for (boolean spills : new boolean[] {false, true}) {
            tests.add(grouping(spills, groups -> groups.count()));
            tests.add(grouping(spills, groups -> groups.aggregate(Item::number, Integer::sum)));
            tests.add(grouping(spills, groups -> groups.collect(Collectors.counting())));
            tests.add(grouping(spills, groups -> groups.first(1)));
            tests.add(grouping(spills, groups -> groups.each((key, group) -> group)));
            tests.add(new HoldingTckTest(
                    spills,
                    (items, options) ->
                            OvcSort.join(items, Item::key, Flux.just(0), key -> key, JoinType.INNER, options)));
            tests.add(new HoldingTckTest(
                    spills,
                    (items, options) -> OvcSort.joinAsOf(
                            items,
                            Item::key,
                            HoldingTckTest::timeOf,
                            Flux.just(0),
                            key -> key,
                            Instant::ofEpochSecond,
                            options)));
        }
        tests.add(new HoldingTckTest(
                true,
                (items, options) -> items.transform(SortedFlux.reorderByTime(HoldingTckTest::timeOf, Duration.ofDays(1))
                        .options(options))));
        tests.add(new HoldingTckTest(
                true,
                (items, options) -> items.transform(
                        SortedFlux.distinctWithin(Item::text, HoldingTckTest::timeOf, Duration.ofDays(1))
                                .options(options))));
        tests.add(new HoldingTckTest(
                true,
                (items, options) -> items.transform(SortedFlux.reorderByTime(HoldingTckTest::timeOf, Duration.ZERO)
                        .perSource(Item::key, List.of(0, 1))
                        .idle(Duration.ofDays(1))
                        .options(options))));
        tests.add(new HoldingTckTest(
                true, (items, options) -> SortedFlux.diff(items, Flux.just(new Item(0, -1, "")), Item::key, options)));
        return tests.toArray();
    }

    private static HoldingTckTest grouping(
            boolean spills, Function<GroupBy<Item, String>, Function<Flux<Item>, ? extends Flux<?>>> result) {
        return new HoldingTckTest(
                spills,
                (items, options) ->
                        result.apply(OvcSort.groupBy(Item::text, options)).apply(items));
    }

    private static Instant timeOf(Item item) {
        return Instant.ofEpochSecond(item.number());
    }

    /** Each item gives one result. Those of the filler come first, and are skipped. */
    @Override
    public Publisher<Object> createPublisher(long elements) {
        int filler = spills ? FILLER : 0;
        Flux<Item> items = Flux.range(0, filler + (int) elements)
                .map(number -> new Item(0, number, number < filler ? number + "-".repeat(15_000) : "item " + number));
        SortOptions options = SortOptions.defaults().memory("256KiB").onFinish(finished::add);
        Flux<Object> results = operator.apply(items, options).cast(Object.class);
        return spills ? results.skip(filler) : results;
    }

    @Override
    public Publisher<Object> createFailedPublisher() {
        return operator.apply(Flux.error(new IllegalStateException("expected")), SortOptions.defaults())
                .cast(Object.class);
    }

    @AfterClass
    public void thoseThatCompletedTookTheirPath() {
        assertThat(finished)
                .filteredOn(stats -> stats.outcome() == SortStats.Outcome.COMPLETED)
                .isNotEmpty()
                .allMatch(stats -> stats.spilledBytes() > 0 == spills);
    }
}
