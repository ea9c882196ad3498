package io.github.ovcsort.reactor.internal.store;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.held.Footprint;
import io.github.ovcsort.internal.memory.Lease;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.store.Selection;
import io.github.ovcsort.internal.store.StoreCursor;
import io.github.ovcsort.internal.store.StoredElements;
import io.github.ovcsort.reactor.internal.drain.HoldingDrain;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.scheduler.Scheduler;

/**
 * One subscription to a store. It decodes an element when that is asked for, so a reader that stalls holds only its buffer.
 * Like a sort, it is in the pool only if it takes more than a small one, which large records make it do. If the pool suspends it,
 * it lets go of its buffer, and later finds its place again.
 */
final class StoreReader<T> extends HoldingDrain<T> {
    private final OpenStore<T> store;

    private Selection<T> selection;
    private @Nullable StoreCursor<T> cursor;
    private @Nullable Lease lease;

    StoreReader(
            CoreSubscriber<? super T> actual,
            SortConfig config,
            @Nullable Scheduler scheduler,
            OpenStore<T> store,
            Selection<T> selection) {
        super(actual, config, scheduler);
        this.store = store;
        this.selection = selection;
    }

    @Override
    public Next prepare() {
        try {
            StoreCursor<T> open = cursor == null ? open() : cursor;
            if (lease != null && !lease.isGranted()) {
                selection = open.rest();
                cursor = null;
                lease.giveBack();
                return Next.WAITING;
            }
            return open.load(this) ? Next.READY : open.isFinished() ? Next.FINISHED : Next.WAITING;
        } catch (RuntimeException error) {
            if (!store.isClosed()) {
                throw error;
            }
            // Closing may have deleted the file in mid-read.
            abort(OpenStore.closed());
            return Next.WAITING;
        }
    }

    private StoreCursor<T> open() {
        StoredElements<T> elements = store.admit(this);
        if (lease == null && elements.isOnDisk() && elements.cursorBytes() > MemoryPlan.SMALL_BYTES) {
            lease = new Lease(
                    config.pool(), config.poolWait(), config.pipeline(), elements.cursorBytes(), this::onPoolChange);
        }
        cursor = new StoreCursor<>(elements, selection);
        return cursor;
    }

    /** A reader of a whole store would otherwise keep its thread from the others until it has ended. */
    @Override
    public boolean mayUseDisk() {
        diskThread.endTurnIfDue();
        return super.mayUseDisk();
    }

    @Override
    public T take() {
        return Objects.requireNonNull(cursor).take();
    }

    @Override
    public boolean release() {
        cursor = null;
        store.dismiss(this);
        if (lease != null) {
            lease.close();
        }
        return true;
    }

    @Override
    public Footprint footprint() {
        return new Footprint(0, 0, 0, 0, 0);
    }
}
