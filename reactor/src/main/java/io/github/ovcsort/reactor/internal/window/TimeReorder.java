package io.github.ovcsort.reactor.internal.window;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.held.Backlog;
import io.github.ovcsort.internal.held.Footprint;
import io.github.ovcsort.internal.held.Times;
import io.github.ovcsort.reactor.internal.drain.Disorder;
import io.github.ovcsort.reactor.internal.drain.HoldingDrain;
import io.github.ovcsort.reactor.internal.drain.Input;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/**
 * Holds elements in a {@link Backlog} until the latest time is far enough past them. It reads on only when nothing is due,
 * so what counts as late does not depend on demand.
 */
public final class TimeReorder<T> extends HoldingDrain<T> {
    /**
     * What a subscription needs.
     *
     * @param idle null if silence flushes nothing
     * @param late null if a late element is an error
     */
    public record Spec<T>(
            Function<? super T, Instant> time,
            Duration lateness,
            @Nullable Duration idle,
            @Nullable Consumer<? super T> late,
            SortConfig settings) {}

    private final Spec<T> spec;
    private final Input<T> input;
    private final Backlog<T> backlog;
    private final @Nullable Silence silence;

    private Instant latest = Instant.MIN;
    private Instant lastEmitted = Instant.MIN;
    private boolean flushing;

    private TimeReorder(CoreSubscriber<? super T> actual, Flux<T> source, Spec<T> spec) {
        super(actual, spec.settings());
        this.spec = spec;
        this.input = newInput(source, FluxEndless.PREFETCH);
        this.backlog = new Backlog<>(spec.settings(), this);
        this.silence = spec.idle() == null ? null : new Silence(spec.idle(), input, this::drain);
    }

    public static <T> Flux<T> of(Flux<T> source, Spec<T> spec) {
        return new FluxEndless<T>(source, "reorderByTime", actual -> new TimeReorder<T>(actual, source, spec));
    }

    @Override
    public Next prepare() {
        while (!hasEnded()) {
            reportIfDue();
            if (!backlog.settle()) {
                break;
            }
            Instant first = backlog.firstTime();
            flushing &= first != null;
            if (first != null && (flushing || Times.isPast(latest, first, spec.lateness()))) {
                // Silence is timed while a result awaits demand, too.
                flushing = flushing || isIdle();
                return backlog.canTake() ? Next.READY : Next.WAITING;
            }
            T element = input.poll();
            if (element != null) {
                admit(element);
            } else if (first == null) {
                return input.isExhausted() ? Next.FINISHED : Next.WAITING;
            } else if (input.isExhausted() || isIdle()) {
                flushing = true;
            } else {
                break;
            }
        }
        return Next.WAITING;
    }

    private boolean isIdle() {
        return silence != null && silence.hasLasted();
    }

    private void admit(T element) {
        try {
            Instant time = FluxEndless.timeOf(element, spec.time());
            if (!time.isBefore(lastEmitted)) {
                backlog.add(element, time);
                latest = Times.latest(latest, time);
                return;
            }
            if (spec.late() == null) {
                throw Disorder.late(input.taken() - 1, spec.lateness(), spec.idle() != null);
            }
        } catch (Throwable error) {
            discard(element);
            throw error;
        }
        spec.late().accept(element);
    }

    @Override
    public T take() {
        if (silence != null) {
            // The subscriber may be about to work on the source's thread, and the source cannot send until it returns.
            silence.pause();
        }
        lastEmitted = Objects.requireNonNull(backlog.firstTime());
        return backlog.take();
    }

    @Override
    public boolean release() {
        if (silence != null) {
            silence.close();
        }
        return backlog.close(this::discard);
    }

    @Override
    public Footprint footprint() {
        return backlog.footprint();
    }
}
