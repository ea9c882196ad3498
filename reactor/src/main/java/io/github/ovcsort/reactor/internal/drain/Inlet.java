package io.github.ovcsort.reactor.internal.drain;

import reactor.core.Scannable;

/** The subscriber through which a {@link Drain} reads one source. */
public interface Inlet extends Scannable {
    void subscribe();

    /** Cancels the source, unless it has ended by itself. */
    void stop();

    /** Discards what has arrived and not been taken. Only the drain loop calls it. */
    void discardQueued();

    /** How many elements have been taken from the source. */
    long taken();

    int queued();
}
