package io.github.ovcsort.reactor.internal.buffer;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.held.SpillQueue;
import io.github.ovcsort.internal.task.GuardedRunner;
import io.github.ovcsort.reactor.internal.drain.Drain;
import io.github.ovcsort.reactor.internal.drain.Inlet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/**
 * Takes a source's elements as fast as they come. Demand is small, since their sizes are unknown, but it is renewed within
 * {@code onNext}. So the source runs out of it only if the budget is full and the disk is behind.
 */
final class BufferInlet<T> implements CoreSubscriber<T>, Inlet {
    static final int MOST_DEMAND = 64;

    private final Drain<T> drain;
    private final Flux<T> source;
    private final SpillQueue<T> queue;
    private final GuardedRunner runner;
    private final Operators.DeferredSubscription upstream = new Operators.DeferredSubscription();

    /** An element that found nothing before it. It is not weighed, which is all that a reader who keeps up needs. */
    private final AtomicReference<@Nullable T> first = new AtomicReference<>();

    private final AtomicLong received = new AtomicLong();
    private final AtomicLong requested = new AtomicLong();
    private final AtomicBoolean paused = new AtomicBoolean();

    /** The thread that is asking for elements. A source that sends them within that call can be slowed. */
    private final AtomicReference<@Nullable Thread> puller = new AtomicReference<>();

    private volatile long renewAt;
    private volatile boolean done;
    private volatile boolean refusing;
    private @Nullable Throwable error;

    BufferInlet(Drain<T> drain, Flux<T> source, SpillQueue<T> queue, GuardedRunner runner) {
        this.drain = drain;
        this.source = source;
        this.queue = queue;
        this.runner = runner;
    }

    @Override
    public void subscribe() {
        source.subscribe(this);
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        if (upstream.set(subscription)) {
            pull();
        }
    }

    @Override
    public void onNext(T element) {
        if (done) {
            drop(element);
            return;
        }
        long count = received.getPlain() + 1;
        received.setRelease(count);
        // The very first is weighed, to learn how many to ask for.
        if (count > 1 && first.get() == null && queue.isEmpty()) {
            first.setRelease(element);
        } else {
            enqueue(element, count);
        }
        if (count >= renewAt) {
            renewDemand();
        }
        drain.drain();
    }

    private void drop(T element) {
        if (refusing) {
            drain.discard(element);
        } else {
            Operators.onNextDropped(element, currentContext());
        }
    }

    private void enqueue(T element, long count) {
        boolean isHeld = false;
        try {
            if (!queue.hasRoom() && count > requested.get() && !mayWaitHere()) {
                throw new SortException(
                        "The source of onBackpressureSpill ignores demand, and sends faster than the disk"
                                + " writes. Its burst has filled the budget: raise memory(), or set spillTo to a faster disk.");
            }
            isHeld = queue.add(element);
        } catch (Throwable refusal) {
            refusing = true;
            upstream.cancel();
            end(Drain.operatorError(refusal, currentContext()));
        }
        if (!isHeld) {
            drain.discard(element);
        } else if (!queue.hasRoom() && mayWaitHere()) {
            queue.awaitRoom();
        }
    }

    /** A source that pushes might fail or drop elements for want of demand. Where Reactor allows it, it waits for the disk. */
    private boolean mayWaitHere() {
        Thread current = Thread.currentThread();
        return puller.get() != current && !Schedulers.isNonBlockingThread(current) && !current.isInterrupted();
    }

    /** Tops the demand up, and does so again when a quarter of it is left. */
    private void renewDemand() {
        if (!queue.hasRoom() && !mayWaitHere()) {
            paused.set(true);
            if (!queue.hasRoom()) {
                return;
            }
        }
        long most = Math.min(MOST_DEMAND, queue.spareElements());
        long total = received.get() + most;
        renewAt = total - most / 4;
        long more = total - requested.getAndAccumulate(total, Math::max);
        if (more > 0) {
            upstream.request(more);
        }
    }

    /** A synchronous source goes on in a task of its own, beside the one that spills. */
    void resumeIfPaused() {
        if (paused.get() && queue.hasRoom() && paused.getAndSet(false)) {
            runner.execute(this::pull);
        }
    }

    private void pull() {
        Thread current = Thread.currentThread();
        puller.set(current);
        try {
            renewDemand();
        } catch (Throwable fatal) {
            // The source's operators throw a fatal error at whoever requested, and signal nothing.
            drain.fail(fatal);
        }
        puller.compareAndSet(current, null);
    }

    @Override
    public void onError(Throwable error) {
        if (done) {
            Operators.onErrorDropped(error, currentContext());
        } else {
            end(error);
        }
    }

    @Override
    public void onComplete() {
        if (!done) {
            end(null);
        }
    }

    private void end(@Nullable Throwable error) {
        this.error = error;
        done = true;
        drain.drain();
    }

    boolean isDone() {
        return done;
    }

    /** Why the source has ended, once it {@link #isDone}. */
    @Nullable
    Throwable error() {
        return error;
    }

    /** The element that is older than all in the queue, if there is one. */
    @Nullable
    T takeFirst() {
        T element = first.get();
        if (element != null) {
            first.setRelease(null);
        }
        return element;
    }

    @Override
    public void stop() {
        if (!done) {
            upstream.cancel();
        }
    }

    @Override
    public void discardQueued() {
        drain.discard(takeFirst());
    }

    @Override
    public long taken() {
        return received.get();
    }

    @Override
    public int queued() {
        return (int) Math.min(Integer.MAX_VALUE, queue.size());
    }

    @Override
    public Context currentContext() {
        return drain.context();
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public @Nullable Object scanUnsafe(Attr key) {
        return key == Attr.ACTUAL ? drain : key == Attr.TERMINATED ? (Object) done : upstream.scanUnsafe(key);
    }
}
