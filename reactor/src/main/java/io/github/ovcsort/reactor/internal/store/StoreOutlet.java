package io.github.ovcsort.reactor.internal.store;

import io.github.ovcsort.error.PoolExhaustedException;
import io.github.ovcsort.internal.element.SortSpec;
import io.github.ovcsort.internal.memory.Lease;
import io.github.ovcsort.internal.pages.Pages;
import io.github.ovcsort.internal.pages.SecondDisk;
import io.github.ovcsort.internal.store.StoreFormat;
import io.github.ovcsort.internal.store.StoredElements;
import io.github.ovcsort.internal.task.TaskRunner;
import io.github.ovcsort.reactor.internal.drain.SubscriberPipeline;
import io.github.ovcsort.reactor.internal.sort.FluxSort;
import io.github.ovcsort.reactor.internal.sort.PagesOutlet;
import io.github.ovcsort.reactor.internal.sort.SortInlet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** Keeps the result of a sort, and emits the store once the sort has given its memory back and the pool has taken the fences. */
public final class StoreOutlet<T> extends PagesOutlet<OpenStore<T>> {
    private final @Nullable Scheduler scheduler;

    /** Null once it is the subscriber's. */
    private @Nullable StoredElements<T> elements;

    private @Nullable Pages unwritten;
    private @Nullable Lease lease;
    private @Nullable Throwable refusal;
    private volatile long size;

    private StoreOutlet(
            CoreSubscriber<? super OpenStore<T>> actual,
            SortInlet<T, Pages> inlet,
            TaskRunner runner,
            SecondDisk accounts,
            StoredElements<T> elements,
            @Nullable Scheduler scheduler) {
        super(actual, inlet, runner, accounts);
        this.elements = elements;
        this.scheduler = scheduler;
    }

    public static <T> Mono<OpenStore<T>> of(Flux<? extends T> source, SortSpec<T> spec, @Nullable Scheduler scheduler) {
        return Mono.fromDirect(new FluxSort<T, OpenStore<T>>(source, scheduler, (actual, runner) -> {
            SecondDisk accounts = new SecondDisk(spec.settings());
            StoreFormat<T> format = new StoreFormat<>(spec, accounts);
            StoredElements<T> elements = new StoredElements<>(format);
            return new SortInlet<>(
                    actual,
                    format,
                    runner,
                    inlet -> new StoreOutlet<T>(actual, inlet, runner, accounts, elements, scheduler));
        }));
    }

    /** A turn is never used up, since this runs for as long as the disk is its own. */
    @Override
    public long emit(long most) {
        try {
            if (demand.get() > 0 && writeResults(Objects.requireNonNull(elements))) {
                sort.finishIfDrained();
            }
        } catch (Throwable error) {
            sort.fail(error);
        }
        return 0;
    }

    /** Returns true once the store is whole. */
    private boolean writeResults(StoredElements<T> store) {
        while (!sort.hasEnded()) {
            unwritten = unwritten == null ? sort.poll() : unwritten;
            if (unwritten == null) {
                return sort.isDrained() && store.finish(this);
            }
            if (!store.add(unwritten, this)) {
                return false;
            }
            unwritten = null;
            size = store.size();
            pin(store.heapBytes());
        }
        return false;
    }

    @Override
    public long emitted() {
        return size;
    }

    @Override
    public boolean finish(@Nullable Throwable fromSort) {
        StoredElements<T> store = Objects.requireNonNull(elements);
        unwritten = null;
        if (fromSort == null && !isCancelled() && awaitsPool(store)) {
            return false;
        }
        boolean wasCancelled = isCancelled();
        Throwable error = fromSort == null ? refusal : fromSort;
        if (error == null && !wasCancelled) {
            handOver(store);
            return true;
        }
        if (store.isOnDisk() && !mayUseDisk()) {
            return false;
        }
        elements = null;
        store.deletion().run();
        if (lease != null) {
            lease.close();
        }
        signalEnd(report(error, error == null, store.bytesWritten()));
        return true;
    }

    private boolean awaitsPool(StoredElements<T> store) {
        try {
            if (lease == null && refusal == null && store.isOnDisk()) {
                lease = new Lease(
                        store.config().pool(),
                        store.config().poolWait(),
                        new SubscriberPipeline(actual),
                        store.heapBytes(),
                        this::onPoolChange);
            }
            if (lease == null || lease.keep()) {
                return false;
            }
            lease.giveBack();
            return true;
        } catch (PoolExhaustedException exhausted) {
            refusal = exhausted;
            return false;
        }
    }

    private void handOver(StoredElements<T> store) {
        OpenStore<T> open = new OpenStore<>(store, lease, scheduler);
        elements = null;
        Throwable error = report(null, false, store.bytesWritten());
        if (error != null || isCancelled()) {
            open.close();
        } else {
            actual.onNext(open);
        }
        signalEnd(error);
    }
}
