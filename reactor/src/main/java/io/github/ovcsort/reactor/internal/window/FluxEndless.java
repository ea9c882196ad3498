package io.github.ovcsort.reactor.internal.window;

import io.github.ovcsort.reactor.internal.drain.Drain;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;

/** An operator that goes by event time. Each subscription is a {@link TimeReorder} or a {@link WindowDistinct}. */
final class FluxEndless<T> extends FluxOperator<T, T> {
    static final int PREFETCH = 64;

    private final String name;
    private final Function<CoreSubscriber<? super T>, Drain<T>> newDrain;

    FluxEndless(Flux<T> source, String name, Function<CoreSubscriber<? super T>, Drain<T>> newDrain) {
        super(source);
        this.name = name;
        this.newDrain = newDrain;
    }

    static <T> Instant timeOf(T element, Function<? super T, Instant> time) {
        return Objects.requireNonNull(
                time.apply(element),
                "The time function returned null. Filter out the elements that have no time, or give them one.");
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> actual) {
        newDrain.apply(actual).start();
    }

    @Override
    public int getPrefetch() {
        return PREFETCH;
    }

    @Override
    public String stepName() {
        return name;
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public @Nullable Object scanUnsafe(Attr key) {
        return key == Attr.RUN_STYLE ? Attr.RunStyle.ASYNC : super.scanUnsafe(key);
    }
}
