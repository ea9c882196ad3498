package io.github.ovcsort.reactor;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.held.KeyEntry;
import io.github.ovcsort.reactor.internal.window.EventTime;
import io.github.ovcsort.reactor.internal.window.WindowDistinct;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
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
    private final Function<SortConfig, KeyEntry<T>> entries;
    private final EventTime<T> spec;

    DistinctWithin(Function<SortConfig, KeyEntry<T>> entries, EventTime<T> spec) {
        this.entries = entries;
        this.spec = spec;
    }

    /** As {@link ReorderByTime#perSource(Function)}: keys are remembered until the slowest source is a window past them. */
    public DistinctWithin<T> perSource(Function<? super T, ? extends @Nullable Object> source) {
        return perSource(source, List.of());
    }

    /** {@link #perSource(Function)} that waits for these sources from the start. Others may still appear. */
    public DistinctWithin<T> perSource(
            Function<? super T, ? extends @Nullable Object> source, Collection<? extends @Nullable Object> sources) {
        return new DistinctWithin<>(entries, spec.withSources(source, sources));
    }

    /**
     * As {@link ReorderByTime#maxJump}, by default an hour or ten times the window. The key of an element that leaps alone
     * is remembered for a window from its arrival.
     */
    public DistinctWithin<T> maxJump(Duration maxJump) {
        return new DistinctWithin<>(entries, spec.withMaxJump(maxJump));
    }

    /** With {@link #perSource}, a source that is silent for this long stops holding the stream's time back. */
    public DistinctWithin<T> idle(Duration idle) {
        return new DistinctWithin<>(entries, spec.withIdle(idle));
    }

    /** Gives the elements that are too old to be judged to a consumer, which must not block, instead of failing. */
    public DistinctWithin<T> onLate(Consumer<? super T> late) {
        return new DistinctWithin<>(entries, spec.withLate(Objects.requireNonNull(late, "late")));
    }

    /** Emits the elements that are too old to be judged, duplicates or not. It replaces an earlier {@link #onLate}. */
    public DistinctWithin<T> keepLate() {
        return new DistinctWithin<>(entries, spec.withLate(null));
    }

    /** Sets the budget, the pool, the codecs, the spilling and the listeners. */
    public DistinctWithin<T> options(SortOptions options) {
        return new DistinctWithin<>(entries, spec.withOptions(options));
    }

    @Override
    public Flux<T> apply(Flux<T> source) {
        return WindowDistinct.of(source, entries, spec);
    }
}
