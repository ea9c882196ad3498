package io.github.ovcsort.kafka.internal;

import java.time.Duration;

/** The end of a wait that takes several calls. */
record Deadline(long nanoTime) {
    static Deadline after(Duration timeout) {
        return new Deadline(System.nanoTime() + timeout.toNanos());
    }

    Duration left() {
        return Duration.ofNanos(Math.max(0, nanoTime - System.nanoTime()));
    }

    boolean hasPassed() {
        return left().isZero();
    }
}
