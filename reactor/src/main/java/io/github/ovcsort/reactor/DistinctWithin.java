package io.github.ovcsort.reactor;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.reactor.internal.window.WindowDistinct;
import java.util.Objects;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/**
 * Drops the elements whose key has been emitted within a window of event time, for {@link Flux#transform}. It comes from
 * {@link SortedFlux#distinctWithin}, and is immutable and reusable.
 *
 * <p>Only keys and times are stored. When they outgrow the budget the older ones move to disk, and about 13 bytes of each
 * stay. The disk is used on {@link reactor.core.scheduler.Schedulers#boundedElastic()}, where signals may then arrive too.
 * If what stays outgrows the budget, the stream ends with a {@link io.github.ovcsort.error.SortException} that names the
 * budget needed.
 *
 * @param <T> the type of the elements
 */
public final class DistinctWithin<T> implements Function<Flux<T>, Flux<T>> {
    private final WindowDistinct.Spec<T> spec;

    DistinctWithin(WindowDistinct.Spec<T> spec) {
        this.spec = spec;
    }

    /** Sets the budget, the pool, the codecs, the spilling and the listeners. */
    public DistinctWithin<T> options(SortOptions options) {
        SortConfig settings = Facades.unwrap(Objects.requireNonNull(options, "options"));
        return new DistinctWithin<>(new WindowDistinct.Spec<T>(spec.entries(), spec.time(), spec.window(), settings));
    }

    @Override
    public Flux<T> apply(Flux<T> source) {
        return WindowDistinct.of(source, spec);
    }
}
