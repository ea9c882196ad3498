package io.github.ovcsort.internal.memory;

import io.github.ovcsort.internal.task.Step;
import org.jspecify.annotations.Nullable;

/** The answer of a stage whose next job can start only once a reservation has grown by so many bytes. */
public record NeedsMemory(Reservation reservation, long bytes) implements Step {
    /** Resizes a reservation and returns null, or else returns what it lacks. */
    public static @Nullable NeedsMemory toResize(Reservation reservation, long total) {
        return reservation.tryResize(total) ? null : new NeedsMemory(reservation, total - reservation.bytes());
    }

    /** Takes the bytes although they are not free. */
    public void overdraw() {
        reservation.forceGrow(bytes);
    }
}
