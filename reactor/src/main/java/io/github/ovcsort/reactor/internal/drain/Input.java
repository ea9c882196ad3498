package io.github.ovcsort.reactor.internal.drain;

import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import reactor.util.concurrent.Queues;
import reactor.util.context.Context;

/** One source of a {@link Drain}, behind a bounded queue. Demand is renewed when three quarters have been taken. */
public final class Input<T> extends Operators.DeferredSubscription implements CoreSubscriber<T>, Inlet {
    private final Drain<?> drain;
    private final Publisher<? extends T> source;
    private final Queue<T> queue;
    private final int prefetch;
    private final int batch;
    private final boolean isPaced;

    private volatile boolean done;
    private volatile boolean completed;
    private long taken;
    private long renewAt;
    private long asked;

    /** The loop's thread while it renews demand. All that the source sends within that call is one event for the loop. */
    private @Nullable Thread renewing;

    public Input(Drain<?> drain, Publisher<? extends T> source, int prefetch) {
        this(drain, source, prefetch, false);
    }

    /** One that is paced asks for nothing by itself, but only in {@link #askUpTo}. */
    public Input(Drain<?> drain, Publisher<? extends T> source, int prefetch, boolean isPaced) {
        this.isPaced = isPaced;
        this.drain = drain;
        this.source = source;
        this.queue = Queues.<T>get(prefetch).get();
        this.prefetch = prefetch;
        this.batch = prefetch - prefetch / 4;
        this.renewAt = isPaced ? -1 : batch;
        this.asked = isPaced ? 0 : prefetch;
    }

    @Override
    public void subscribe() {
        Flux.from(source).subscribe(this);
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        if (set(subscription) && !isPaced) {
            request(prefetch);
        }
    }

    @Override
    public void onNext(T element) {
        if (done) {
            Operators.onNextDropped(element, currentContext());
        } else if (drain.hasEnded()) {
            drain.discard(element);
        } else if (!queue.offer(element)) {
            drain.discard(element);
            drain.fail(Exceptions.failWithOverflow(Exceptions.BACKPRESSURE_ERROR_QUEUE_FULL));
        } else if (renewing != Thread.currentThread()) {
            drain.drain();
        }
    }

    @Override
    public void onError(Throwable error) {
        if (done) {
            Operators.onErrorDropped(error, currentContext());
        } else {
            done = true;
            drain.fail(error);
        }
    }

    @Override
    public void onComplete() {
        if (!done) {
            done = true;
            completed = true;
            drain.drain();
        }
    }

    /** The next element, or null if none has arrived. */
    public @Nullable T poll() {
        T element = queue.poll();
        if (element != null && ++taken == renewAt) {
            renewAt += batch;
            askUpTo(asked + batch);
        }
        return element;
    }

    /** How many elements have been asked for. */
    public long asked() {
        return asked;
    }

    /** Raises the demand to this total, which is within the prefetch of what has been taken. Only the loop calls it. */
    public void askUpTo(long total) {
        long more = total - asked;
        if (more > 0) {
            asked = total;
            renewing = Thread.currentThread();
            request(more);
            renewing = null;
            drain.drain();
        }
    }

    /** Whether the source has completed and all its elements have been taken. */
    public boolean isExhausted() {
        return completed && queue.isEmpty();
    }

    @Override
    public long taken() {
        return taken;
    }

    @Override
    public int queued() {
        return queue.size();
    }

    @Override
    public void stop() {
        if (!done) {
            cancel();
        }
    }

    @Override
    public void discardQueued() {
        for (T element = queue.poll(); element != null; element = queue.poll()) {
            drain.discard(element);
        }
    }

    @Override
    public Context currentContext() {
        return drain.context();
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public @Nullable Object scanUnsafe(Attr key) {
        if (key == Attr.ACTUAL) {
            return drain;
        }
        if (key == Attr.PREFETCH) {
            return prefetch;
        }
        if (key == Attr.BUFFERED) {
            return queued();
        }
        if (key == Attr.TERMINATED) {
            return done;
        }
        return key == Attr.RUN_STYLE ? Attr.RunStyle.SYNC : super.scanUnsafe(key);
    }
}
