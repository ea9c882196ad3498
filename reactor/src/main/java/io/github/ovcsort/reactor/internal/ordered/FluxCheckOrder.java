package io.github.ovcsort.reactor.internal.ordered;

import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.reactor.internal.drain.Disorder;
import io.github.ovcsort.reactor.internal.drain.Drain;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/** Passes on elements and demand as they are. It holds the last key and no element, so it needs no drain loop. */
public final class FluxCheckOrder<T> extends FluxOperator<T, T> {
    private final KeySpec<? super T> key;

    public FluxCheckOrder(Flux<? extends T> source, KeySpec<? super T> key) {
        super(source);
        this.key = key;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> actual) {
        source.subscribe(new Check<T>(actual, new LeafKeys<>(key)));
    }

    @Override
    public String stepName() {
        return "sortedCheck";
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public @Nullable Object scanUnsafe(Attr key) {
        return key == Attr.RUN_STYLE ? Attr.RunStyle.SYNC : super.scanUnsafe(key);
    }

    private static final class Check<T> implements CoreSubscriber<T>, Subscription, Scannable {
        private final CoreSubscriber<? super T> actual;
        private final LeafKeys<T> keys;
        private final Leaf<T> last = new Leaf<>();

        private Subscription upstream = Operators.emptySubscription();
        private boolean subscribed;
        private boolean done;
        private boolean refused;
        private long position;

        Check(CoreSubscriber<? super T> actual, LeafKeys<T> keys) {
            this.actual = actual;
            this.keys = keys;
        }

        @Override
        public void onSubscribe(Subscription subscription) {
            if (Operators.validate(subscribed ? upstream : null, subscription)) {
                subscribed = true;
                upstream = subscription;
                actual.onSubscribe(this);
            }
        }

        @Override
        public void onNext(T element) {
            if (refused) {
                Operators.onDiscard(element, currentContext());
            } else if (done) {
                Operators.onNextDropped(element, currentContext());
            } else if (passes(element)) {
                actual.onNext(element);
            }
        }

        private boolean passes(T element) {
            try {
                if (position == 0) {
                    keys.start(last, element);
                } else if (keys.advance(last, element) == LeafKeys.BELOW) {
                    throw Disorder.in("The input of check", 0, position);
                }
                position++;
                return true;
            } catch (Throwable error) {
                refused = true;
                upstream.cancel();
                Operators.onDiscard(element, currentContext());
                onError(Drain.operatorError(error, currentContext()));
                return false;
            }
        }

        @Override
        public void onError(Throwable error) {
            if (done) {
                Operators.onErrorDropped(error, currentContext());
            } else {
                done = true;
                actual.onError(error);
            }
        }

        @Override
        public void onComplete() {
            if (!done) {
                done = true;
                actual.onComplete();
            }
        }

        @Override
        public void request(long n) {
            if (Operators.validate(n)) {
                upstream.request(n);
            }
        }

        @Override
        public void cancel() {
            upstream.cancel();
        }

        @Override
        public Context currentContext() {
            return actual.currentContext();
        }

        @Override
        @SuppressWarnings("rawtypes") // Scannable declares the raw type.
        public @Nullable Object scanUnsafe(Attr key) {
            if (key == Attr.PARENT) {
                return upstream;
            }
            if (key == Attr.ACTUAL) {
                return actual;
            }
            if (key == Attr.TERMINATED) {
                return done;
            }
            return key == Attr.RUN_STYLE ? Attr.RunStyle.SYNC : null;
        }
    }
}
