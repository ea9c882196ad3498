package io.github.ovcsort.reactor.internal.window;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.held.Footprint;
import io.github.ovcsort.internal.held.KeyEntry;
import io.github.ovcsort.internal.held.RecentKeys;
import io.github.ovcsort.reactor.internal.drain.HoldingDrain;
import io.github.ovcsort.reactor.internal.drain.Input;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/** Passes on the elements that {@link RecentKeys} finds new, one at a time. */
public final class WindowDistinct<T> extends HoldingDrain<T> {
    /** The function {@code entries} makes what writes the keys of one subscription. */
    public record Spec<T>(
            Function<SortConfig, KeyEntry<T>> entries,
            Function<? super T, Instant> time,
            Duration window,
            SortConfig settings) {}

    private final Function<? super T, Instant> time;
    private final Input<T> input;
    private final RecentKeys<T> keys;

    private @Nullable T current;
    private boolean isNew;

    private WindowDistinct(CoreSubscriber<? super T> actual, Flux<T> source, Spec<T> spec) {
        super(actual, spec.settings());
        this.time = spec.time();
        this.input = newInput(source, FluxEndless.PREFETCH);
        this.keys = new RecentKeys<>(spec.entries().apply(spec.settings()), spec.window(), spec.settings(), this);
    }

    public static <T> Flux<T> of(Flux<T> source, Spec<T> spec) {
        return new FluxEndless<T>(source, "distinctWithin", actual -> new WindowDistinct<T>(actual, source, spec));
    }

    @Override
    public Next prepare() {
        // The keys settle even while a result awaits demand, since the pool may want its memory back.
        while (!hasEnded()) {
            reportIfDue();
            boolean settled = keys.settle();
            if (isNew) {
                return Next.READY;
            }
            if (current == null && input.isExhausted()) {
                return Next.FINISHED;
            }
            if (!settled || !step()) {
                break;
            }
        }
        return Next.WAITING;
    }

    /** Returns false if it has to wait for the input, the disk or the pool. */
    private boolean step() {
        if (current == null) {
            T element = input.poll();
            if (element == null) {
                return input.isExhausted();
            }
            current = element;
            keys.ask(element, FluxEndless.timeOf(element, time));
        }
        RecentKeys.Answer answer = keys.answer();
        isNew = answer == RecentKeys.Answer.NEW;
        if (answer == RecentKeys.Answer.REPEAT) {
            discard(take());
        }
        return answer != RecentKeys.Answer.NOT_YET;
    }

    @Override
    public T take() {
        T taken = Objects.requireNonNull(current);
        current = null;
        isNew = false;
        return taken;
    }

    @Override
    public boolean release() {
        if (current != null) {
            discard(take());
        }
        return keys.close();
    }

    @Override
    public Footprint footprint() {
        return keys.footprint();
    }
}
