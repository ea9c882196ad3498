package io.github.ovcsort.reactor.internal.window;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.facade.Facades;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a user has asked of an operator that goes by event time.
 *
 * @param slack the lateness or the window
 * @param leap the least step ahead that is a leap
 * @param late takes late elements. Without it they are an error, unless {@code keepsLate}.
 */
public record EventTime<T>(
        Function<? super T, Instant> time,
        Duration slack,
        Duration leap,
        @Nullable Function<? super T, ?> sourceOf,
        List<?> sources,
        @Nullable Duration idle,
        @Nullable Consumer<? super T> late,
        boolean keepsLate,
        SortConfig config) {

    /** The name is that of the slack, for errors. */
    public static <T> EventTime<T> of(Function<? super T, Instant> time, Duration slack, String name) {
        if (requireNonNull(slack, name).isNegative()) {
            throw new IllegalArgumentException("The " + name + " is " + slack + ". Set it to 0 or more.");
        }
        Duration leap = Collections.max(List.of(justOver(1, Duration.ofHours(1)), justOver(10, slack)));
        SortConfig config = Facades.unwrap(SortOptions.defaults());
        return new EventTime<>(requireNonNull(time, "time"), slack, leap, null, List.of(), null, null, false, config);
    }

    /** No two instants are three eras apart, so cutting a duration there changes nothing but avoids an overflow. */
    private static Duration justOver(int times, Duration duration) {
        Duration endless = ChronoUnit.ERAS.getDuration().multipliedBy(3);
        return Collections.min(List.of(duration, endless)).multipliedBy(times).plusNanos(1);
    }

    public EventTime<T> withSources(Function<? super T, ?> source, Collection<?> named) {
        requireNonNull(source, "source");
        List<?> sources = new ArrayList<>(requireNonNull(named, "sources"));
        return new EventTime<>(time, slack, leap, source, sources, idle, late, keepsLate, config);
    }

    public EventTime<T> withMaxJump(Duration maxJump) {
        Duration leap = justOver(1, positive(maxJump, "maxJump"));
        return new EventTime<>(time, slack, leap, sourceOf, sources, idle, late, keepsLate, config);
    }

    public EventTime<T> withIdle(Duration idle) {
        positive(idle, "idle time");
        return new EventTime<>(time, slack, leap, sourceOf, sources, idle, late, keepsLate, config);
    }

    /** Without a consumer, late elements stay in the stream. */
    public EventTime<T> withLate(@Nullable Consumer<? super T> late) {
        return new EventTime<>(time, slack, leap, sourceOf, sources, idle, late, late == null, config);
    }

    public EventTime<T> withOptions(SortOptions options) {
        SortConfig config = Facades.unwrap(requireNonNull(options, "options"));
        return new EventTime<>(time, slack, leap, sourceOf, sources, idle, late, keepsLate, config);
    }

    private static Duration positive(Duration duration, String name) {
        if (requireNonNull(duration, name).isNegative() || duration.isZero()) {
            throw new IllegalArgumentException("The " + name + " is " + duration + ". Set it to more than 0.");
        }
        return duration;
    }
}
