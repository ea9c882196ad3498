package io.github.ovcsort.reactor.internal.window;

import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.reactor.internal.drain.Disorder;
import io.github.ovcsort.reactor.internal.drain.Drain;
import io.github.ovcsort.reactor.internal.drain.DrainFlux;
import io.github.ovcsort.reactor.internal.drain.HoldingDrain;
import io.github.ovcsort.reactor.internal.drain.Input;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/** One subscription to an operator that goes by event time. It keeps the stream's time, and listens for silence. */
abstract class TimedDrain<T> extends HoldingDrain<T> {
    private static final int PREFETCH = 64;

    final EventTime<T> spec;
    final Input<T> input;
    final StreamClock<T> clock;
    final Silence silence = new Silence(this::drain);

    private final long idleNanos;

    /** How many elements had been taken at the last {@link #listen}, and the moment at which that was news. */
    private long heard = -1;

    private long heardAt;

    TimedDrain(CoreSubscriber<? super T> actual, Flux<T> source, EventTime<T> spec) {
        super(actual, spec.config());
        this.spec = spec;
        this.input = newInput(source, PREFETCH);
        this.clock = new StreamClock<>(spec);
        this.idleNanos = spec.idle() == null ? 0 : TimeUnit.NANOSECONDS.convert(spec.idle());
    }

    static <T> Flux<T> operator(String name, Flux<T> source, Function<CoreSubscriber<? super T>, Drain<T>> newDrain) {
        return new DrainFlux<>(name, List.of(source), PREFETCH, Attr.RunStyle.ASYNC, newDrain);
    }

    final Instant timeOf(T element) {
        return Objects.requireNonNull(
                spec.time().apply(element),
                "The time function returned null. Filter out the elements that have no time, or give them one.");
    }

    /** Reads the clock if the silence of single sources is timed, so that the next pause leaves out no more than it must. */
    final long timeSources() {
        return idleNanos == 0 || spec.sourceOf() == null ? 0 : silence.now();
    }

    /** Shows an element to the clock, and returns a time that sound clocks have reached. */
    final Instant observe(T element, Instant time) {
        long now = timeSources();
        Instant reached = clock.observe(element, time, now);
        if (idleNanos > 0) {
            clock.forgetSilent(now - idleNanos);
        }
        return reached;
    }

    /**
     * Forgets silent sources, and returns whether the whole input has been silent for the idle time. If it has not, either an
     * element is queued or the loop will be woken to ask again. An input whose queue is empty has demand.
     */
    final boolean listen() {
        if (idleNanos == 0 || input.queued() > 0) {
            return false;
        }
        long now = silence.now();
        if (heard != input.taken()) {
            heard = input.taken();
            heardAt = now;
        }
        long longestSilence = now - Math.min(heardAt, clock.forgetSilent(now - idleNanos));
        if (longestSilence < idleNanos || clock.awaitsFuture()) {
            silence.wakeIn(longestSilence < idleNanos ? idleNanos - longestSilence : idleNanos);
        }
        return longestSilence >= idleNanos;
    }

    /** No source can be heard while the operator spills. */
    @Override
    public final boolean mayUseDisk() {
        silence.pause();
        return super.mayUseDisk();
    }

    /** The same for a result, which may yet wait long for demand. That time counts as silence. */
    final boolean mayReadResult() {
        return super.mayUseDisk();
    }

    /** The error for the element last taken. The remedy goes on with what can be done about sources. */
    final OutOfOrderException late(String problem, String consequenceAndRemedy) {
        String sources = spec.sourceOf() == null
                ? " If the stream mixes sources that are each in order, such as partitions, tell them apart with perSource."
                : " If its source had not been heard from yet, name all the sources in perSource.";
        return Disorder.late(problem, input.taken() - 1, consequenceAndRemedy + sources);
    }
}
