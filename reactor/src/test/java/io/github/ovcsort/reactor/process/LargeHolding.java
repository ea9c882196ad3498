package io.github.ovcsort.reactor.process;

import static io.github.ovcsort.reactor.rig.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.reactor.OvcSort;
import io.github.ovcsort.reactor.SortedStore;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.OrderCheck;
import io.github.ovcsort.reactor.rig.Reader;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.publisher.Mono;

/** Keeps far more in stores or in a buffer than its heap holds. The arguments are what to do, the megabytes, and where to spill. */
final class LargeHolding {
    private static final int TEXT = 1000;
    private static final int READERS = 50;
    private static final int STORES = 100;

    private final int count;
    private final Path directory;
    private final SortOptions options;

    private LargeHolding(int megabytes, Path directory) {
        this.count = 1000 * megabytes;
        this.directory = directory;
        this.options = SortOptions.defaults().spillTo(directory);
    }

    public static void main(String[] args) {
        LargeHolding holding = new LargeHolding(Integer.parseInt(args[1]), Path.of(args[2]));
        switch (args[0]) {
            case "many readers" -> holding.manyReaders();
            case "idle stores" -> holding.idleStores();
            case "backlog" -> holding.backlog();
            default -> throw new IllegalArgumentException(args[0]);
        }
        eventually("no file is open", () -> ChildJvm.openFiles(ProcessHandle.current(), holding.directory) == 0);
        assertThat(MemoryPool.shared().usedBytes()).isZero();
    }

    /** Each reader is open from the start. One reads all, and each of the others a tenth from a place of its own. */
    private void manyReaders() {
        try (SortedStore<Item> store =
                OvcSort.by(Item::key, options).store(items(count)).block()) {
            long idle = MemoryPool.shared().usedBytes();
            int part = count / 10;
            List<Long> counts = Flux.range(0, READERS)
                    .flatMapSequential(
                            reader -> checked(
                                    reader == 0
                                            ? store.all()
                                            : store.page((long) (count - part) / READERS * reader, part)),
                            READERS)
                    .collectList()
                    .block();

            assertThat(counts.get(0)).isEqualTo(count);
            assertThat(counts.subList(1, READERS)).containsOnly((long) part);
            assertOnDisk("a store with " + Sizes.format(idle) + " in its pool");
        }
    }

    private void idleStores() {
        MemoryPool pool = MemoryPool.of("64MiB");
        OvcSort<Item> sort = OvcSort.by(Item::key, options.pool(pool));
        int each = count / STORES;
        List<SortedStore<Item>> stores = Flux.range(0, STORES)
                .concatMap(n -> sort.store(items(each)))
                .collectList()
                .block();

        assertOnDisk(STORES + " stores with " + Sizes.format(pool.usedBytes()) + " in their pool");
        assertThat(pool.usedBytes()).isLessThan(pool.limitBytes() / 4);
        for (SortedStore<Item> store : stores) {
            assertThat(checked(store.all()).block()).isEqualTo(each);
            store.close();
        }
        assertThat(pool.usedBytes()).isZero();
    }

    /** The source heeds no demand, and has ended before the reader asks for anything. */
    private void backlog() {
        AtomicInteger next = new AtomicInteger();
        List<Long> onDisk = new ArrayList<>();
        Flux<Item> unstoppable = Flux.create(
                sink -> items(count).subscribe(sink::next, sink::error, sink::complete),
                FluxSink.OverflowStrategy.ERROR);
        Flux<Item> checked = unstoppable
                .transform(OvcSort.onBackpressureSpill(options))
                .filter(item -> {
                    assertThat(item.equals(Item.of(next.get(), TEXT))).isTrue();
                    if (next.incrementAndGet() % (count / 4) == 0) {
                        onDisk.add(ChildJvm.openBytes(directory));
                    }
                    return next.get() == 1;
                });
        Reader<Item> reader = Reader.of(checked, 0);
        long full = assertOnDisk("a backlog in " + ChildJvm.openFiles(ProcessHandle.current(), directory) + " files");

        reader.finish();

        System.out.println(
                "after each quarter: " + onDisk.stream().map(Sizes::format).toList());
        assertThat(next).hasValue(count);
        for (int quarters = 1; quarters <= 4; quarters++) {
            assertThat(onDisk.get(quarters - 1))
                    .isLessThanOrEqualTo(
                            quarters == 4 ? 0 : full / 4 * (4 - quarters) + full / 4 * quarters / 3 + (4 << 20));
        }
    }

    private long assertOnDisk(String what) {
        long bytes = ChildJvm.openBytes(directory);
        System.gc();
        long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
        System.out.println(what + ": " + Sizes.format(bytes) + " on disk, " + Sizes.format(heap) + " of heap");
        assertThat(bytes)
                .isGreaterThan(9L * TEXT * count / 10)
                .isGreaterThan(Runtime.getRuntime().maxMemory());
        return bytes;
    }

    private static Flux<Item> items(int count) {
        return Flux.range(0, count).map(number -> Item.of(number, TEXT));
    }

    private static Mono<Long> checked(Flux<Item> sorted) {
        return OrderCheck.count(sorted, number -> Item.of(number, TEXT));
    }
}
