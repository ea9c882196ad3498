package io.github.ovcsort.reactor.internal.group;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;

/** The elements of one group, for one subscriber. Its {@link GroupOutlet} sends the signals, from its drain loop. */
final class OpenGroup<T, K extends @Nullable Object> extends Flux<T> implements Subscription {
    private final K key;
    private final GroupOutlet<T, K> outlet;
    private final AtomicBoolean taken = new AtomicBoolean();
    private final AtomicLong requested = new AtomicLong();

    private volatile @Nullable CoreSubscriber<? super T> subscriber;
    private volatile boolean cancelled;
    private @Nullable Supplier<Throwable> failure;
    private long emitted;

    /** The thread that is in the user's function, and so in the loop that would feed this group. */
    private @Nullable Thread caller;

    OpenGroup(K key, GroupOutlet<T, K> outlet) {
        this.key = key;
        this.outlet = outlet;
    }

    /** The publisher that a user's function makes of this group. Its error ends the sort first. */
    <R> Flux<R> through(BiFunction<? super K, ? super Flux<T>, ? extends Publisher<? extends R>> function) {
        return Flux.<R>defer(() -> Flux.from(call(function))).onErrorResume(outlet::failWith);
    }

    private <P> P call(BiFunction<? super K, ? super Flux<T>, P> function) {
        caller = Thread.currentThread();
        try {
            return Objects.requireNonNull(function.apply(key, this), "The function given to each returned null");
        } finally {
            caller = null;
        }
    }

    /** The subscribers behind {@code block}, {@code toIterable} and their kin are not public, and so are known by name. */
    private static boolean blocks(CoreSubscriber<?> actual) {
        Scannable first = Scannable.from(actual);
        return Stream.concat(Stream.of(first), first.actuals())
                .anyMatch(step -> step.getClass().getName().startsWith("reactor.core.publisher.Blocking"));
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> actual) {
        if (caller == Thread.currentThread() && blocks(actual)) {
            Operators.error(
                    actual,
                    new IllegalStateException("The function given to each blocks on its group, which flows only once"
                            + " the function has returned. Return a publisher instead, such as"
                            + " group.collectList().map(...)."));
            return;
        }
        if (taken.getAndSet(true)) {
            Operators.error(
                    actual,
                    new IllegalStateException("A group can be subscribed to only once, since it is not kept. To read"
                            + " it in several ways, share it with publish(Function)."));
            return;
        }
        actual.onSubscribe(this);
        Supplier<Throwable> tooLate;
        synchronized (this) {
            tooLate = failure;
            subscriber = tooLate == null ? actual : null;
        }
        if (tooLate == null) {
            outlet.drain();
        } else if (!cancelled) {
            actual.onError(tooLate.get());
        }
    }

    @Override
    public void request(long n) {
        if (Operators.validate(n)) {
            requested.accumulateAndGet(n, Operators::addCap);
            outlet.drain();
        }
    }

    @Override
    public void cancel() {
        cancelled = true;
        outlet.drain();
    }

    boolean isCancelled() {
        return cancelled;
    }

    boolean hasDemand() {
        return subscriber != null && emitted < requested.get();
    }

    void emit(T element) {
        emitted++;
        Objects.requireNonNull(subscriber).onNext(element);
    }

    /** Follows the last element, so there is a subscriber. */
    void complete() {
        CoreSubscriber<? super T> actual = Objects.requireNonNull(subscriber);
        subscriber = null;
        if (!cancelled) {
            actual.onComplete();
        }
    }

    /** The error is made only if there is someone to hear it, now or later. */
    void fail(Supplier<Throwable> error) {
        CoreSubscriber<? super T> actual;
        synchronized (this) {
            failure = error;
            actual = subscriber;
            subscriber = null;
        }
        if (actual != null && !cancelled) {
            actual.onError(error.get());
        }
    }
}
