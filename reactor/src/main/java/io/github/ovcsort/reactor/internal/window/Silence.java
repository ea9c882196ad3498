package io.github.ovcsort.reactor.internal.window;

import io.github.ovcsort.reactor.internal.drain.Input;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Times how long an input has sent nothing, on the clock of {@link Schedulers#parallel()}. An input whose queue is empty
 * has demand. One timer is set at a time, so an element costs only a look at the clock.
 */
final class Silence {
    private final long nanos;
    private final Input<?> input;
    private final Runnable wake;

    private long taken = -1;
    private long since;
    private long lastLook;
    private boolean paused;
    private Disposable timer = Disposables.disposed();
    private volatile boolean timerIsSet;

    Silence(Duration length, Input<?> input, Runnable wake) {
        this.nanos = TimeUnit.NANOSECONDS.convert(length);
        this.input = input;
        this.wake = wake;
    }

    /** If it has not, either an element is queued or the owner will be woken to ask again. */
    boolean hasLasted() {
        if (input.queued() > 0) {
            return false;
        }
        Scheduler clock = Schedulers.parallel();
        long now = clock.now(TimeUnit.NANOSECONDS);
        if (taken != input.taken()) {
            taken = input.taken();
            since = now;
        } else if (paused) {
            since += now - lastLook;
        }
        paused = false;
        lastLook = now;
        long left = nanos - (now - since);
        if (left > 0 && !timerIsSet) {
            timerIsSet = true;
            timer = clock.schedule(this::ring, left, TimeUnit.NANOSECONDS);
        }
        return left <= 0;
    }

    /** Leaves out the time between the last {@link #hasLasted} and the next. */
    void pause() {
        paused = true;
    }

    private void ring() {
        timerIsSet = false;
        wake.run();
    }

    /** Disposing a timer that is ringing would interrupt it. */
    void close() {
        if (timerIsSet) {
            timer.dispose();
        }
    }
}
