package io.github.ovcsort.reactor.internal.window;

import io.github.ovcsort.internal.held.Backlog;
import io.github.ovcsort.internal.held.Footprint;
import io.github.ovcsort.internal.held.Times;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/**
 * Holds elements in a {@link Backlog} until the stream's time is far enough past them. It reads on only when nothing is due,
 * so what counts as late does not depend on demand.
 */
public final class TimeReorder<T> extends TimedDrain<T> {
    private final Backlog<T> backlog;

    private Instant lastEmitted = Instant.MIN;

    /** During a flush, all that is held up to this time is due. */
    private @Nullable Instant flushUpTo;

    private TimeReorder(CoreSubscriber<? super T> actual, Flux<T> source, EventTime<T> spec) {
        super(actual, source, spec);
        this.backlog = new Backlog<>(config, this);
    }

    public static <T> Flux<T> of(Flux<T> source, EventTime<T> spec) {
        return operator("reorderByTime", source, actual -> new TimeReorder<>(actual, source, spec));
    }

    @Override
    public Next prepare() {
        while (!hasEnded()) {
            reportIfDue();
            if (!backlog.settle(clock.heapBytes())) {
                silence.pause();
                break;
            }
            Instant first = backlog.firstTime();
            if (isDue(first)) {
                // Silence is timed while a result awaits demand, too.
                flushIfIdle();
                return !backlog.isFirstOnDisk() || mayReadResult() ? Next.READY : Next.WAITING;
            }
            flushUpTo = null;
            T element = input.poll();
            if (element != null) {
                admit(element);
            } else if (!input.isExhausted()) {
                flushIfIdle();
                if (!isDue(first)) {
                    break;
                }
            } else if (first != null) {
                flushUpTo = Instant.MAX;
            } else {
                return Next.FINISHED;
            }
        }
        return Next.WAITING;
    }

    private boolean isDue(@Nullable Instant first) {
        return first != null
                && (Times.isPast(clock.time(), first, spec.slack())
                        || (flushUpTo != null && !first.isAfter(flushUpTo)));
    }

    private void flushIfIdle() {
        if (flushUpTo == null && listen()) {
            flushUpTo = clock.timeAtSilence();
        }
    }

    private void admit(T element) {
        try {
            Instant time = timeOf(element);
            observe(element, time);
            if (!time.isBefore(lastEmitted)) {
                backlog.add(element, time);
                return;
            }
            if (spec.late() == null) {
                throw late(
                        "The input of reorderByTime is too far out of order for a lateness of " + spec.slack(),
                        "belongs before one that has been emitted. Raise the lateness"
                                + (spec.idle() != null ? " or the idle time" : "")
                                + ", or take late elements with onLate.");
            }
        } catch (Throwable error) {
            discard(element);
            throw error;
        }
        spec.late().accept(element);
    }

    @Override
    public T take() {
        // The subscriber may be about to work on the source's thread, and the source cannot send until it returns.
        silence.pause();
        lastEmitted = Objects.requireNonNull(backlog.firstTime());
        return backlog.take();
    }

    @Override
    public boolean release() {
        silence.close();
        return backlog.close(this::discard);
    }

    @Override
    public Footprint footprint() {
        return backlog.footprint();
    }
}
