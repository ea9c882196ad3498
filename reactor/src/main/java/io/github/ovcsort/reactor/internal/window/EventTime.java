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
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a user has asked of an operator that goes by event time. Each method returns a changed copy. */
public final class EventTime<T> {
    private static final Duration LEAST_DEFAULT_JUMP = Duration.ofHours(1);

    /** More than lies between any two instants. Ten times as much is still a duration. */
    private static final Duration ENDLESS = ChronoUnit.ERAS.getDuration().multipliedBy(3);

    final Function<? super T, Instant> time;

    /** The lateness or the window. */
    final Duration slack;

    /** The least step ahead that is a leap. */
    Duration leap;

    @Nullable
    Function<? super T, ? extends @Nullable Object> sourceOf;

    List<? extends @Nullable Object> namedSources = List.of();

    @Nullable
    Duration idle;

    /** Without either of these, a late element is an error. */
    @Nullable
    Consumer<? super T> late;

    boolean keepsLate;
    SortConfig config = Facades.unwrap(SortOptions.defaults());

    public EventTime(Function<? super T, Instant> time, Duration slack) {
        this.time = time;
        this.slack = slack;
        Duration tenfold = bounded(slack).multipliedBy(10);
        this.leap = (tenfold.compareTo(LEAST_DEFAULT_JUMP) > 0 ? tenfold : LEAST_DEFAULT_JUMP).plusNanos(1);
    }

    private static Duration bounded(Duration duration) {
        return duration.compareTo(ENDLESS) < 0 ? duration : ENDLESS;
    }

    private EventTime<T> copy() {
        EventTime<T> copy = new EventTime<>(time, slack);
        copy.leap = leap;
        copy.sourceOf = sourceOf;
        copy.namedSources = namedSources;
        copy.idle = idle;
        copy.late = late;
        copy.keepsLate = keepsLate;
        copy.config = config;
        return copy;
    }

    public EventTime<T> perSource(
            Function<? super T, ? extends @Nullable Object> source, Collection<? extends @Nullable Object> sources) {
        EventTime<T> copy = copy();
        copy.sourceOf = requireNonNull(source, "source");
        copy.namedSources = new ArrayList<>(requireNonNull(sources, "sources"));
        return copy;
    }

    public EventTime<T> maxJump(Duration maxJump) {
        EventTime<T> copy = copy();
        copy.leap = bounded(positive(maxJump, "maxJump")).plusNanos(1);
        return copy;
    }

    public EventTime<T> idle(Duration idle) {
        EventTime<T> copy = copy();
        copy.idle = positive(idle, "idle time");
        return copy;
    }

    /** Without a consumer, late elements stay in the stream. */
    public EventTime<T> onLate(@Nullable Consumer<? super T> late) {
        EventTime<T> copy = copy();
        copy.late = late;
        copy.keepsLate = late == null;
        return copy;
    }

    public EventTime<T> options(SortOptions options) {
        EventTime<T> copy = copy();
        copy.config = Facades.unwrap(requireNonNull(options, "options"));
        return copy;
    }

    private static Duration positive(Duration duration, String name) {
        if (requireNonNull(duration, name).isNegative() || duration.isZero()) {
            throw new IllegalArgumentException("The " + name + " is " + duration + ". Set it to more than 0.");
        }
        return duration;
    }
}
