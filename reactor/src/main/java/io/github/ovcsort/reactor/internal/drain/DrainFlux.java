package io.github.ovcsort.reactor.internal.drain;

import io.github.ovcsort.error.SortException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;

/** An operator whose every subscription is a {@link Drain}. */
public final class DrainFlux<R> extends Flux<R> implements Scannable {
    private final String name;
    private final List<? extends Publisher<?>> sources;
    private final int prefetch;
    private final Attr.RunStyle runStyle;
    private final Function<CoreSubscriber<? super R>, Drain<R>> newDrain;

    /** All but the last argument describe the operator to those who scan it. */
    public DrainFlux(
            String name,
            List<? extends Publisher<?>> sources,
            int prefetch,
            Attr.RunStyle runStyle,
            Function<CoreSubscriber<? super R>, Drain<R>> newDrain) {
        this.name = name;
        this.sources = sources;
        this.prefetch = prefetch;
        this.runStyle = runStyle;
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
        return prefetch;
    }

    @Override
    public Stream<? extends Scannable> inners() {
        return sources.size() == 1 ? Stream.empty() : sources.stream().map(Scannable::from);
    }

    @Override
    public String stepName() {
        return name;
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public @Nullable Object scanUnsafe(Attr key) {
        if (key == Attr.PARENT) {
            return sources.size() == 1 ? sources.get(0) : null;
        }
        if (key == Attr.PREFETCH) {
            return prefetch;
        }
        return key == Attr.RUN_STYLE ? runStyle : null;
    }
}
