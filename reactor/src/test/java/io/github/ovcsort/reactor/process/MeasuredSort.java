package io.github.ovcsort.reactor.process;

import io.github.ovcsort.OptionsWithStorage;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.reactor.OvcSort;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.WatchedStorage;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import reactor.core.publisher.Flux;

/**
 * The program behind {@link TrueBudgetTest}. It stops a sort for a full collection in every phase, and prints the most
 * heap that the collector found alive beyond what was alive before. Its arguments are a shape, the budget, and the
 * input's size in budgets.
 */
final class MeasuredSort {
    /** What is sorted, and how. */
    enum Shape {
        EIGHT_BYTES,
        AT_THE_LIMIT,
        COMPARATOR,
        DISTINCT,
        COMPRESSED_AND_ENCRYPTED
    }

    private static final int SAMPLES = 16;

    private final AtomicLong peak = new AtomicLong();
    private final AtomicReference<SortStats> stats = new AtomicReference<>();
    private final int budget;
    private final long inputBytes;
    private final boolean sampled;

    private MeasuredSort(int budget, long inputBytes, boolean sampled) {
        this.budget = budget;
        this.inputBytes = inputBytes;
        this.sampled = sampled;
    }

    public static void main(String[] arguments) {
        Shape shape = Shape.valueOf(arguments[0]);
        int budget = Integer.parseInt(arguments[1]);
        // First sorts, with one task and with two, load the classes and start the threads, which are the process's and
        // not one sort's.
        new MeasuredSort(256 << 10, 4 << 20, false).run(shape);
        new MeasuredSort(2 << 20, 6 << 20, false).run(shape);
        liveHeap();
        long before = liveHeap();

        MeasuredSort sort = new MeasuredSort(budget, (long) budget * Integer.parseInt(arguments[2]), true);
        sort.run(shape);
        long left = liveHeap() - before;

        System.out.println("sort=" + String.join(" ", arguments) + ", " + sort.stats.get());
        System.out.println("runs=" + sort.stats.get().runs());
        System.out.println("heap=" + (sort.peak.get() - before));
        System.out.println("direct=" + directMemory());
        System.out.println("left=" + left);
    }

    private void run(Shape shape) {
        long callsApart = inputBytes / Math.max(8 << 10, budget / 64) / SAMPLES;
        Storage storage = new WatchedStorage(Storage.DISK, sampleEvery(callsApart), sampleEvery(callsApart));
        SortOptions options = OptionsWithStorage.of(SortOptions.defaults(), storage)
                .memory(budget)
                .onFinish(stats::set);
        IntFunction<Item> item = number -> Item.of(number, 92);
        switch (shape) {
            case EIGHT_BYTES ->
                sort(8, number -> new SplittableRandom(number).nextLong(), OvcSort.<Long>by(number -> number, options));
            case AT_THE_LIMIT ->
                sort(budget / 8, number -> Item.of(number, budget / 8 - 32), OvcSort.by(Item::key, options));
            case COMPARATOR -> sort(100, item, OvcSort.by(SortKey.comparing(Item.STABLE_ORDER), options));
            case DISTINCT ->
                sort(
                        100,
                        item,
                        OvcSort.<Item>by(each -> new SplittableRandom(each.number() / 2).nextLong(), options)
                                .distinct());
            case COMPRESSED_AND_ENCRYPTED ->
                sort(100, item, OvcSort.by(Item::key, options.compressed(true).encrypted(true)));
        }
    }

    private <T> void sort(int recordBytes, IntFunction<T> input, OvcSort<T> sort) {
        int count = (int) (inputBytes / recordBytes);
        Runnable in = sampleEvery(count / SAMPLES);
        Runnable out = sampleEvery(count / SAMPLES);
        Flux.range(0, count)
                .doOnNext(number -> in.run())
                .map(input::apply)
                .transform(sort)
                .doOnNext(element -> out.run())
                .then()
                .block();
    }

    private Runnable sampleEvery(long calls) {
        AtomicLong made = new AtomicLong();
        return () -> {
            if (sampled && made.getAndIncrement() % Math.max(1, calls) == 0) {
                peak.accumulateAndGet(liveHeap(), Math::max);
            }
        };
    }

    /** The tenured space is filled by a full collection only, so other threads cannot add to the figure meanwhile. */
    static long liveHeap() {
        System.gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getName().equals("Tenured Gen"))
                .mapToLong(pool -> pool.getCollectionUsage().getUsed())
                .max()
                .orElseThrow();
    }

    private static long directMemory() {
        return ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
                .mapToLong(BufferPoolMXBean::getMemoryUsed)
                .sum();
    }
}
