package io.github.ovcsort.reactor.process;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.internal.codec.Family;
import io.github.ovcsort.reactor.JoinType;
import io.github.ovcsort.reactor.OvcSort;
import io.github.ovcsort.reactor.SortedFlux;
import io.github.ovcsort.reactor.SortedStore;
import io.github.ovcsort.reactor.rig.Waiting;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.reactivestreams.Subscription;
import reactor.core.Disposable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/**
 * The program behind {@link StalledHeapTest}. For each family it runs an operator whose reader takes one element and
 * stalls, and prints the most heap that a full collection found alive, while the input arrived and afterwards.
 */
final class StalledOperator {
    static final int BUDGET = 2 << 20;

    private static final int ELEMENTS = 40_000;
    private static final int SAMPLES = 10;

    /** What holds the elements. */
    enum Operator {
        SORT,
        COMPARATOR_SORT,
        JOIN,
        REORDER,
        UNSORTED_JOIN,
        STORE,
        BUFFER;

        Flux<?> apply(Flux<Row> rows, SortOptions options) {
            return switch (this) {
                case SORT -> rows.transform(OvcSort.by(Row::time, options));
                case COMPARATOR_SORT ->
                    rows.transform(OvcSort.by(SortKey.comparing(Comparator.comparing(Row::time)), options));
                // It stalls in its second pass over the right side, which it has to hold.
                case JOIN ->
                    SortedFlux.join(
                                    Flux.just(0, 1),
                                    SortKey.<Integer>asc(key -> 0),
                                    rows,
                                    SortKey.<Row>asc(row -> 0),
                                    JoinType.INNER,
                                    options)
                            .filter(pair -> pair.left() == 1);
                case UNSORTED_JOIN -> OvcSort.join(Flux.just(0), key -> 0, rows, row -> 0, JoinType.INNER, options);
                case STORE ->
                    OvcSort.by(Row::time, options)
                            .store(rows)
                            .flatMapMany(store -> Flux.using(() -> store, SortedStore::all));
                // Its first element is passed on once the source has ended.
                case BUFFER -> {
                    Sinks.Empty<Void> sent = Sinks.empty();
                    yield rows.doOnComplete(() -> sent.tryEmitEmpty().orThrow())
                            .transform(OvcSort.onBackpressureSpill(options))
                            .concatMap(row -> sent.asMono().thenReturn(row), 0);
                }
                case REORDER ->
                    rows.transform(SortedFlux.reorderByTime(Row::time, Duration.ofDays(1))
                            .options(options));
            };
        }
    }

    record Row(Instant time, Object value) {}

    private StalledOperator() {}

    public static void main(String[] arguments) throws InterruptedException {
        if (arguments.length == 0) {
            stallFourSorts();
            return;
        }
        Operator operator = Operator.valueOf(arguments[0]);
        for (Family family : Family.values()) {
            // A first run loads the classes, compiles their codecs and starts the threads, which are the process's.
            measure(operator, family, ELEMENTS / 2 + 1_000, BUDGET / 2, () -> {});
            long before = MeasuredSort.liveHeap();
            AtomicLong peak = new AtomicLong();
            SortStats stats = measure(
                    operator,
                    family,
                    ELEMENTS,
                    BUDGET,
                    () -> peak.accumulateAndGet(MeasuredSort.liveHeap(), Math::max));
            System.out.println(family + "=" + (peak.get() - before) + " " + stats.spilledBytes());
        }
    }

    private static SortStats measure(Operator operator, Family family, int count, int budget, Runnable sample)
            throws InterruptedException {
        CompletableFuture<SortStats> stats = new CompletableFuture<>();
        // Even distances could all fall just after a spill. A power of two falls in the later half of the first
        // filling.
        List<Long> sampled = new Random(1).longs(SAMPLES, 0, count).boxed().toList();
        Flux<Row> rows = rows(family, count).index((index, row) -> {
            if (sampled.contains(index) || (index >= 256 && Long.bitCount(index) == 1)) {
                sample.run();
            }
            return row;
        });
        Disposable reader =
                stall(operator.apply(rows, SortOptions.defaults().memory(budget).onFinish(stats::complete)));
        for (int i = 0; i < 3; i++) {
            Thread.sleep(50); // The operator runs ahead of its reader as far as it may.
            sample.run();
        }
        reader.dispose();
        return Waiting.await(stats);
    }

    /** In a heap of 128 MiB, with no options set. */
    private static void stallFourSorts() {
        List<Disposable> readers = Stream.generate(
                        () -> stall(rows(Family.JSON_NODES, 150_000).transform(OvcSort.by(Row::time))))
                .limit(4)
                .toList();
        System.out.println("heap=" + MeasuredSort.liveHeap());
        readers.forEach(Disposable::dispose);
    }

    private static Flux<Row> rows(Family family, int count) {
        return Flux.range(0, count).map(n -> new Row(Instant.ofEpochMilli(n * 7919L % count), family.make(n)));
    }

    /** Returns once the first element has come out. */
    private static Disposable stall(Flux<?> result) {
        CompletableFuture<Object> first = new CompletableFuture<>();
        Disposable reader = result.subscribeWith(new BaseSubscriber<Object>() {
            @Override
            protected void hookOnSubscribe(Subscription subscription) {
                request(1);
            }

            @Override
            protected void hookOnNext(Object element) {
                first.complete(true);
            }

            @Override
            protected void hookOnError(Throwable error) {
                first.completeExceptionally(error);
            }
        });
        Waiting.await(first);
        return reader;
    }
}
