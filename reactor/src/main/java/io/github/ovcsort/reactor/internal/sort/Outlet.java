package io.github.ovcsort.reactor.internal.sort;

import io.github.ovcsort.internal.sorter.Sorter;
import io.github.ovcsort.reactor.internal.drain.DrainLoop;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Operators;

/**
 * Gives a sort's result to its subscriber, as far as that has asked.
 *
 * @param <B> the type of the sorter's results
 * @param <R> the type of what the subscriber gets
 */
public abstract class Outlet<B, R> extends DrainLoop implements Subscription, Scannable {
    private static final int TURN = 8192;

    protected final CoreSubscriber<? super R> actual;
    protected final Sorter<B> sort;
    protected final AtomicLong demand = new AtomicLong();

    private final SortInlet<?, B> inlet;

    private volatile boolean cancelled;
    private volatile boolean ended;
    private @Nullable Throwable error;
    private boolean finished;

    public Outlet(CoreSubscriber<? super R> actual, SortInlet<?, B> inlet) {
        super(TURN);
        this.actual = actual;
        this.sort = inlet.sorter();
        this.inlet = inlet;
    }

    /** Goes past at most so many records, and returns how many. It ends the sort when that is drained. */
    public abstract long emit(long most);

    /** The elements given out. Another thread may see an earlier figure. */
    public abstract long emitted();

    /** Drops what it has polled, and calls {@link #signalEnd}. If it returns false, it has not, and sees to another {@link #drain}. */
    public abstract boolean finish(@Nullable Throwable error);

    public final void start() {
        actual.onSubscribe(this);
    }

    @Override
    public final void request(long n) {
        if (Operators.validate(n)) {
            demand.accumulateAndGet(n, Operators::addCap);
            drain();
        }
    }

    @Override
    public final void cancel() {
        cancelled = true;
        sort.cancel();
        inlet.stop();
        if (ended) {
            drain();
        }
    }

    public final boolean isCancelled() {
        return cancelled;
    }

    /** Sends the last signal. The sort holds nothing any more. */
    public final void end(@Nullable Throwable error) {
        this.error = error;
        ended = true;
        drain();
    }

    @Override
    protected final long pass(long most) {
        if (!ended) {
            return emit(most);
        }
        finished = finished || finish(error);
        return 0;
    }

    @Override
    protected final void drainLater() {
        sort.emitLater();
    }

    public final void signalEnd(@Nullable Throwable error) {
        if (error != null && cancelled) {
            Operators.onErrorDropped(error, actual.currentContext());
        } else if (error != null) {
            actual.onError(error);
        } else if (!cancelled) {
            actual.onComplete();
        }
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public final @Nullable Object scanUnsafe(Attr key) {
        if (key == Attr.REQUESTED_FROM_DOWNSTREAM) {
            return demand.get();
        }
        if (key == Attr.CANCELLED) {
            return cancelled;
        }
        if (key == Attr.TERMINATED) {
            return ended && !cancelled;
        }
        return key == Attr.ERROR ? (ended ? error : null) : inlet.scanUnsafe(key);
    }
}
