package io.github.ovcsort.reactor.rig;

import static io.github.ovcsort.reactor.rig.Waiting.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.OptionsWithStorage;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.internal.spill.CountingStorage;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.reactor.OvcSort;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Options for one sort, with a pool and a storage of its own, which show what it holds and how it ended. */
public final class Probe {
    public final MemoryPool pool = MemoryPool.of(256L << 20);
    public final CountingStorage storage;
    public final SortOptions options;

    private final CompletableFuture<SortStats> finished = new CompletableFuture<>();
    private final AtomicInteger finishes = new AtomicInteger();

    public Probe(String memory) {
        this(memory, Storage.DISK);
    }

    public Probe(String memory, Storage storage) {
        this.storage = new CountingStorage(storage);
        this.options = OptionsWithStorage.of(SortOptions.defaults(), this.storage)
                .memory(memory)
                .pool(pool)
                .parallelism(2)
                .onFinish(stats -> {
                    finishes.incrementAndGet();
                    finished.complete(stats);
                });
    }

    public OvcSort<Item> sort() {
        return OvcSort.by(Item::key, options);
    }

    /** Waits for the last report. */
    public SortStats stats() {
        return await(finished);
    }

    public boolean holdsNothing() {
        return pool.usedBytes() == 0 && storage.openFiles() == 0;
    }

    /** Waits for the end, and asserts that it was reported once, that it was this one, and that nothing is held. */
    public SortStats assertEnded(Outcome... oneOf) {
        SortStats stats = await(finished);
        assertThat(stats.outcome()).isIn((Object[]) oneOf);
        assertThat(finishes).as("calls of onFinish").hasValue(1);
        assertThat(pool.usedBytes()).as("pool bytes held").isZero();
        assertThat(storage.openFiles()).as("open files").isZero();
        return stats;
    }
}
