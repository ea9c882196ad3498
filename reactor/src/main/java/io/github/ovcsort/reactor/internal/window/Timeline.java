package io.github.ovcsort.reactor.internal.window;

import static io.github.ovcsort.internal.held.Times.isPast;

import io.github.ovcsort.internal.held.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The time of one sequence of elements: the latest that they have shown, but for leaps.
 *
 * <ul>
 *   <li>A leap ahead moves the time only once {@link #FOLLOWERS} elements in a row have leapt. One that stays behind refutes
 *       them. One that is a leap behind says nothing, since its own clock is wrong.
 *   <li>With no time to go by, the first element is believed at once, unless it is a leap into the future.
 *   <li>Both are taken back if the sequence returns before anything has come of them: the first within as many elements, and
 *       a leap before the time is a lateness or a window past it.
 * </ul>
 */
final class Timeline {
    private static final int FOLLOWERS = 16;

    private final Duration slack;
    private final Duration leap;

    /** The times that have leapt, and that nothing has refuted yet. */
    private final List<Instant> leapers = new ArrayList<>(0);

    private Instant time = Instant.MIN;
    private long seen;

    /** The last leap went from {@code takeOff} to {@code landing}, which is null once it cannot be taken back. */
    private Instant takeOff = Instant.MIN;

    private @Nullable Instant landing;

    Timeline(EventTime<?> spec) {
        this.slack = spec.slack();
        this.leap = spec.leap();
    }

    /** {@link Instant#MIN} while there is none. */
    Instant time() {
        return time;
    }

    /** The time, less a leap that may still be taken back. */
    Instant settled() {
        return landing == null ? time : takeOff;
    }

    boolean isEstablished() {
        return seen >= FOLLOWERS;
    }

    boolean hasLeapers() {
        return !leapers.isEmpty();
    }

    /** @param known what the first element is judged by, or {@link Instant#MIN} if nothing is known */
    void observe(Instant next, Instant known) {
        seen++;
        if (landing != null && isPast(landing, next, leap) && !isPast(takeOff, next, leap)) {
            time = takeOff;
            landing = null;
        }
        Instant from = time.equals(Instant.MIN) ? known : time;
        if (!from.equals(Instant.MIN)) {
            judge(next, from);
        } else if (judge(next, Instant.now())) {
            landing = next;
        }
        if (leapers.size() == FOLLOWERS) {
            follow();
        }
        if (landing != null && (takeOff.equals(Instant.MIN) ? isEstablished() : isPast(time, landing, slack))) {
            landing = null;
        }
    }

    /** Returns false if the element has leapt. */
    private boolean judge(Instant next, Instant from) {
        if (isPast(next, from, leap)) {
            leapers.removeIf(earlier -> isPast(earlier, next, leap));
            leapers.add(next);
            return false;
        }
        if (!leapers.isEmpty() && !isPast(time, next, leap)) {
            leapers.clear();
        }
        time = Times.latest(time, next);
        return true;
    }

    /** Moves to the least of the leapers, and judges the others from there: in sparse traffic they have leapt again. */
    private void follow() {
        List<Instant> followers = List.copyOf(leapers);
        leapers.clear();
        takeOff = time;
        time = Collections.min(followers);
        landing = time;
        followers.forEach(follower -> judge(follower, time));
    }

    /** Believes, for good, the leapers that do not lie in the future. Nothing has come to confirm or refute them. */
    void believeLeapers() {
        Instant now = Instant.now();
        time = leapers.stream().filter(leaper -> !leaper.isAfter(now)).reduce(time, Times::latest);
        leapers.removeIf(leaper -> !leaper.isAfter(time));
        landing = null;
    }
}
