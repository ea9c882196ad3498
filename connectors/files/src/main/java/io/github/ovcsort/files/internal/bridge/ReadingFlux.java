package io.github.ovcsort.files.internal.bridge;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/** Emits from a cursor, on the thread that reads it. Opening and closing happen on that thread too. */
public final class ReadingFlux<T> extends Flux<T> {
    /** The elements of one subscription. */
    public interface Cursor<T> {
        /** The next element, or null if there is none. */
        @Nullable
        T next();

        /** After a null, whether that was not the end. The cursor then wakes its {@link Reader} once it has more. */
        default boolean isWaiting() {
            return false;
        }

        void close();
    }

    /** What a cursor that has a source of its own knows of the subscription that reads it. Any thread may call it. */
    public interface Reader {
        void wake();

        boolean hasRequested();

        boolean isCancelled();

        Context context();
    }

    private final boolean blocks;
    private final Function<Reader, Cursor<T>> opener;

    /** For a cursor that blocks. */
    public ReadingFlux(Supplier<Cursor<T>> opener) {
        this(true, reader -> opener.get());
    }

    /** Unless the cursor {@code blocks}, it is read on the threads that request elements and that wake it. */
    public ReadingFlux(boolean blocks, Function<Reader, Cursor<T>> opener) {
        this.blocks = blocks;
        this.opener = opener;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> subscriber) {
        Reading reading = new Reading(subscriber);
        subscriber.onSubscribe(reading);
        reading.started = true;
        reading.wake();
    }

    private final class Reading extends SerialTask implements Subscription, Reader {
        private final CoreSubscriber<? super T> subscriber;
        /** All that has ever been requested, so that emitting need not write to it. */
        private final AtomicLong requested = new AtomicLong();

        private volatile boolean started;
        private volatile boolean cancelled;
        private volatile boolean badRequest;
        private @Nullable Cursor<T> cursor;
        /** Read one ahead, so that the end is signalled without waiting for demand. */
        private @Nullable T ahead;

        private long emitted;
        private boolean done;

        Reading(CoreSubscriber<? super T> subscriber) {
            super(blocks);
            this.subscriber = subscriber;
        }

        @Override
        public boolean hasRequested() {
            return requested.get() > 0;
        }

        @Override
        public boolean isCancelled() {
            return cancelled;
        }

        @Override
        public Context context() {
            return subscriber.currentContext();
        }

        @Override
        public void request(long count) {
            if (count > 0) {
                requested.accumulateAndGet(count, Operators::addCap);
            } else {
                badRequest = true;
            }
            if (started) {
                wake();
            }
        }

        @Override
        public void cancel() {
            cancelled = true;
            wake();
        }

        @Override
        protected void work() {
            while (!done && !cancelled) {
                if (badRequest) {
                    throw new IllegalArgumentException("A request must be positive (Reactive Streams rule 3.9).");
                }
                if (cursor == null) {
                    cursor = opener.apply(this);
                }
                T next = ahead != null ? ahead : cursor.next();
                if (next == null && cursor.isWaiting()) {
                    return;
                } else if (next == null) {
                    close();
                    subscriber.onComplete();
                } else if (emitted == requested.get()) {
                    ahead = next;
                    return;
                } else {
                    ahead = null;
                    emitted++;
                    subscriber.onNext(next);
                }
            }
            close();
        }

        @Override
        protected void fail(Throwable failure) {
            boolean wanted = !done && !cancelled;
            close();
            if (wanted) {
                subscriber.onError(failure);
            }
        }

        private void close() {
            done = true;
            Operators.onDiscard(ahead, subscriber.currentContext());
            ahead = null;
            if (cursor != null) {
                cursor.close();
                cursor = null;
            }
        }
    }
}
