package io.github.ovcsort.reactor.internal.drain;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Lets one thread at a time handle the events of a subscription, with no lock. A thread that finds another in the loop
 * leaves the event to that one, so {@link #pass} is written as if for one thread.
 */
public abstract class DrainLoop {
    /** A long, because one pass over endless synchronous inputs counts all their elements here. */
    private final AtomicLong events = new AtomicLong();

    private final long turn;

    /** After a turn of so many steps the loop is left, so that the thread gets back to its own work. */
    protected DrainLoop(long turn) {
        this.turn = turn;
    }

    /** Does what the events so far have made possible, in about so many steps at most, and returns how many it took. */
    protected abstract long pass(long most);

    /** Has another task call {@link #drain}, since a turn has been used up. */
    protected void drainLater() {}

    /** Called after every event, on any thread. */
    public final void drain() {
        if (events.getAndIncrement() != 0) {
            return;
        }
        long left = turn;
        for (long missed = 1; missed != 0; missed = events.addAndGet(-missed)) {
            left -= pass(Math.max(0, left));
        }
        if (left <= 0) {
            drainLater();
        }
    }
}
