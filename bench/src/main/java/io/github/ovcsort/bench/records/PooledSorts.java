package io.github.ovcsort.bench.records;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.bench.harness.Counts;
import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.bench.records.Method.Sorter;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Twenty sorts that each ask for all of one pool of 64 MiB. It takes how many run at a time, and the size of each. */
public final class PooledSorts {
    public static final int SORTS = 20;

    private PooledSorts() {}

    public static void main(String[] args) {
        MemoryPool pool = MemoryPool.of(64L << 20);
        LongAdder spilled = new LongAdder();
        SortOptions options = SortOptions.defaults()
                .memory(pool.limitBytes())
                .pool(pool)
                .onFinish(stats -> spilled.add(stats.spilledBytes()));
        time(Method.OVC.sorter(OrderBy.COMPOUND, options), Integer.parseInt(args[0]), Integer.parseInt(args[1]));
        Counts.report("Peak of the pool, MiB", pool.peakBytes() / (double) (1 << 20));
        Counts.report("Spilled, MiB", spilled.doubleValue() / (1 << 20));
    }

    private static void time(Sorter<?> sorter, int atOnce, int count) {
        List<OrderCheck> checks = Stream.generate(() -> new OrderCheck(OrderBy.COMPOUND))
                .limit(SORTS)
                .toList();

        long start = System.nanoTime();
        Flux.range(0, SORTS)
                .flatMap(
                        sort -> sorter.sorted(sort * count, count)
                                .doOnNext(checks.get(sort))
                                .then()
                                .subscribeOn(Schedulers.parallel()),
                        atOnce)
                .blockLast();
        long nanos = System.nanoTime() - start;

        for (int sort = 0; sort < SORTS; sort++) {
            checks.get(sort).requireSum(OrderCheck.sumOfDigests(sort * count, count));
        }
        Stopwatch.report((double) nanos);
    }
}
