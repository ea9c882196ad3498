package io.github.ovcsort.reactor.internal.join;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.reactor.internal.drain.Drain;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;

/** An operator on two ordered inputs. Each subscription is a {@link MergeJoin} or a {@link MergeDiff}. */
public final class FluxPaired<R> extends Flux<R> implements Scannable {
    /** Makes a result. */
    public interface Pairing<L, R, J> {
        J of(@Nullable L left, @Nullable R right);
    }

    static final int PREFETCH = 32;

    private final String name;
    private final Publisher<?> left;
    private final Publisher<?> right;
    private final Function<CoreSubscriber<? super R>, Drain<R>> newDrain;

    FluxPaired(
            String name,
            Publisher<?> left,
            Publisher<?> right,
            Function<CoreSubscriber<? super R>, Drain<R>> newDrain) {
        this.name = name;
        this.left = left;
        this.right = right;
        this.newDrain = newDrain;
    }

    @Override
    public void subscribe(CoreSubscriber<? super R> actual) {
        Drain<R> drain;
        try {
            drain = newDrain.apply(actual);
        } catch (SortException keysDisagree) {
            Operators.error(actual, keysDisagree);
            return;
        }
        drain.start();
    }

    @Override
    public int getPrefetch() {
        return PREFETCH;
    }

    @Override
    public Stream<? extends Scannable> inners() {
        return Stream.of(Scannable.from(left), Scannable.from(right));
    }

    @Override
    public String stepName() {
        return name;
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public @Nullable Object scanUnsafe(Attr key) {
        if (key == Attr.PREFETCH) {
            return getPrefetch();
        }
        return key == Attr.RUN_STYLE ? Attr.RunStyle.ASYNC : null;
    }
}
