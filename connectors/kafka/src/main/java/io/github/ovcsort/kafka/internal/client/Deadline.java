package io.github.ovcsort.kafka.internal.client;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.errors.TimeoutException;

/** The end of a wait that takes several calls. */
public record Deadline(long nanoTime) {
    public static Deadline after(Duration timeout) {
        return new Deadline(System.nanoTime() + timeout.toNanos());
    }

    /** Throws rather than give 0, which Kafka's client takes to mean "return an empty answer at once". */
    int millisLeft() {
        long millis = TimeUnit.NANOSECONDS.toMillis(nanoTime - System.nanoTime());
        if (millis <= 0) {
            throw new TimeoutException("No time is left for the next request.");
        }
        return Math.toIntExact(millis);
    }

    public Duration left() {
        return Duration.ofMillis(millisLeft());
    }

    public Deadline orEarlier(Deadline other) {
        return nanoTime - other.nanoTime <= 0 ? this : other;
    }

    public boolean hasPassed() {
        return nanoTime - System.nanoTime() <= 0;
    }
}
