package io.github.ovcsort.reactor;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.reactor.internal.window.TimeReorder;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/**
 * Puts a stream in the order of its event times, for {@link Flux#transform}. It comes from
 * {@link SortedFlux#reorderByTime}, and is immutable and reusable.
 *
 * <p>Elements are held as they are, and weighed by encoding them. When they outgrow the budget they spill, on
 * {@link reactor.core.scheduler.Schedulers#boundedElastic()}, where signals may then arrive too. Those that have spilled
 * come out as copies, and never reach the discard hook.
 *
 * @param <T> the type of the elements
 */
public final class ReorderByTime<T> implements Function<Flux<T>, Flux<T>> {
    private final TimeReorder.Spec<T> spec;

    ReorderByTime(TimeReorder.Spec<T> spec) {
        this.spec = spec;
    }

    /**
     * Emits all that is held when the source has had demand and sent nothing for this long, by the clock of
     * {@link reactor.core.scheduler.Schedulers#parallel()}. Time in the subscriber's {@code onNext} does not count. An
     * element that is then before the last one emitted is late.
     *
     * @throws IllegalArgumentException unless it is positive
     */
    public ReorderByTime<T> idle(Duration idle) {
        if (Objects.requireNonNull(idle, "idle").isNegative() || idle.isZero()) {
            throw new IllegalArgumentException("The idle time is " + idle + ". Set it to more than 0.");
        }
        return new ReorderByTime<>(
                new TimeReorder.Spec<T>(spec.time(), spec.lateness(), idle, spec.late(), spec.settings()));
    }

    /** Gives late elements to a consumer, which must not block, instead of failing. */
    public ReorderByTime<T> onLate(Consumer<? super T> late) {
        Objects.requireNonNull(late, "late");
        return new ReorderByTime<>(
                new TimeReorder.Spec<T>(spec.time(), spec.lateness(), spec.idle(), late, spec.settings()));
    }

    /** Sets the budget, the pool, the codecs, the spilling and the listeners. */
    public ReorderByTime<T> options(SortOptions options) {
        SortConfig settings = Facades.unwrap(Objects.requireNonNull(options, "options"));
        return new ReorderByTime<>(
                new TimeReorder.Spec<T>(spec.time(), spec.lateness(), spec.idle(), spec.late(), settings));
    }

    @Override
    public Flux<T> apply(Flux<T> source) {
        return TimeReorder.of(source, spec);
    }
}
