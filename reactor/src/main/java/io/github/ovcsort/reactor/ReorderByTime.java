package io.github.ovcsort.reactor;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.reactor.internal.window.EventTime;
import io.github.ovcsort.reactor.internal.window.TimeReorder;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * Puts a stream in the order of its event times, for {@link Flux#transform}. It comes from
 * {@link SortedFlux#reorderByTime}, and is immutable and reusable.
 *
 * <p>Elements are held as they are, and weighed by encoding them. When they outgrow the budget they spill, on
 * {@link reactor.core.scheduler.Schedulers#boundedElastic()}, where signals may then arrive too.
 *
 * @param <T> the type of the elements
 */
public final class ReorderByTime<T> implements Function<Flux<T>, Flux<T>> {
    private final EventTime<T> spec;

    ReorderByTime(EventTime<T> spec) {
        this.spec = spec;
    }

    /**
     * Gives each source, such as a partition, a time of its own. The stream's time is the least of them, so a source that
     * lags holds the others back. Sources are told apart by {@code equals}, and count from their first element.
     */
    public ReorderByTime<T> perSource(Function<? super T, ? extends @Nullable Object> source) {
        return perSource(source, List.of());
    }

    /** {@link #perSource(Function)} that waits for these sources from the start. Others may still appear. */
    public ReorderByTime<T> perSource(
            Function<? super T, ? extends @Nullable Object> source, Collection<? extends @Nullable Object> sources) {
        return new ReorderByTime<>(spec.withSources(source, sources));
    }

    /**
     * A leap ahead of more than this moves the stream's time only once 16 elements in a row have leapt. An element that
     * leaps alone is held, and comes out in its turn. The default is an hour, or ten times the lateness if that is more.
     *
     * @throws IllegalArgumentException unless it is positive
     */
    public ReorderByTime<T> maxJump(Duration maxJump) {
        return new ReorderByTime<>(spec.withMaxJump(maxJump));
    }

    /**
     * Emits what is held when the input has had demand and sent nothing for this long, but for leaps that later elements
     * have refuted or that lie in the future. An element that is then before the last one emitted is late. With
     * {@link #perSource}, a source that is silent for this long stops holding the others back. It goes by the clock of
     * {@link reactor.core.scheduler.Schedulers#parallel()}, and time in the subscriber's {@code onNext} does not count.
     *
     * @throws IllegalArgumentException unless it is positive
     */
    public ReorderByTime<T> idle(Duration idle) {
        return new ReorderByTime<>(spec.withIdle(idle));
    }

    /** Gives late elements to a consumer, which must not block, instead of failing. */
    public ReorderByTime<T> onLate(Consumer<? super T> late) {
        return new ReorderByTime<>(spec.withLate(Objects.requireNonNull(late, "late")));
    }

    /** Sets the budget, the pool, the codecs, the spilling and the listeners. */
    public ReorderByTime<T> options(SortOptions options) {
        return new ReorderByTime<>(spec.withOptions(options));
    }

    @Override
    public Flux<T> apply(Flux<T> source) {
        return TimeReorder.of(source, spec);
    }
}
