package io.github.ovcsort.reactor.internal.store;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.memory.Lease;
import io.github.ovcsort.internal.store.Selection;
import io.github.ovcsort.internal.store.StoredElements;
import io.github.ovcsort.internal.task.Background;
import io.github.ovcsort.reactor.internal.drain.DrainFlux;
import java.lang.ref.Cleaner;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/** A store with its readers. Each of them and each of its {@code Flux}es keeps it alive, and it is freed once nothing does. */
public final class OpenStore<T> {
    private final long size;
    private final SortConfig config;
    private final @Nullable Scheduler scheduler;
    private final Cleaner.@Nullable Cleanable release;
    private final Set<StoreReader<T>> readers = ConcurrentHashMap.newKeySet();

    /** Null once it is closed. */
    private volatile @Nullable StoredElements<T> elements;

    /** Its thread starts with the first store that is on disk. */
    private static final class Dropped {
        static final Cleaner CLEANER = Cleaner.create();
    }

    /** Only a store on disk has a lease. */
    OpenStore(StoredElements<T> elements, @Nullable Lease lease, @Nullable Scheduler scheduler) {
        this.elements = elements;
        this.size = elements.size();
        this.config = elements.config();
        this.scheduler = scheduler;
        this.release = lease == null ? null : Dropped.CLEANER.register(this, releasing(lease, elements.deletion()));
    }

    private static Runnable releasing(Lease lease, Runnable deletion) {
        return () -> {
            lease.close();
            Background.later(0, deletion);
        };
    }

    public long size() {
        return size;
    }

    /** The elements that a function selects. It is called at once, so that it can refuse its arguments. */
    public Flux<T> select(Function<StoredElements<T>, Selection<T>> selector) {
        StoredElements<T> open = elements;
        if (open == null) {
            return Flux.error(OpenStore::closed);
        }
        Selection<T> selection = selector.apply(open);
        return new DrainFlux<T>(
                "sortedStore",
                List.of(),
                -1,
                Scannable.Attr.RunStyle.ASYNC,
                actual -> new StoreReader<>(actual, config, scheduler, this, selection));
    }

    /** Has a reader told when the store is closed, and returns its elements. */
    StoredElements<T> admit(StoreReader<T> reader) {
        readers.add(reader);
        StoredElements<T> open = elements;
        if (open == null) {
            throw closed();
        }
        return open;
    }

    void dismiss(StoreReader<T> reader) {
        readers.remove(reader);
    }

    public void close() {
        elements = null;
        try {
            readers.forEach(reader -> reader.abort(closed()));
        } finally {
            if (release != null) {
                release.clean();
            }
        }
    }

    boolean isClosed() {
        return elements == null;
    }

    static IllegalStateException closed() {
        return new IllegalStateException("The store has been closed. Close it only after its last reader has ended.");
    }
}
