package io.github.ovcsort.reactor.internal.drain;

import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.internal.bytes.Sizes;
import java.time.Duration;

/** The errors for input that is out of order. They leave out the keys, which may be private. */
public final class Disorder {
    private Disorder() {}

    /** @param name the input, as the start of a sentence */
    public static OutOfOrderException in(String name, int input, long position) {
        return new OutOfOrderException(
                name + " is out of order: " + element(position) + " belongs before the one that it follows. Sort it by"
                        + " the same key first, with OvcSort, or with SortedFlux.reorder if it is nearly in order.",
                input,
                position);
    }

    public static OutOfOrderException late(long position, int window) {
        return new OutOfOrderException(
                "The input of reorder is too far out of order for a window of " + Sizes.count(window) + ": "
                        + element(position) + " belongs before one that has been emitted. Widen the window, or pass"
                        + " a consumer for late elements.",
                0,
                position);
    }

    public static OutOfOrderException late(long position, Duration lateness, boolean flushes) {
        return new OutOfOrderException(
                "The input of reorderByTime is too far out of order for a lateness of " + lateness + ": "
                        + element(position) + " belongs before one that has been emitted. Raise the lateness"
                        + (flushes ? " or the idle time" : "") + ", or take late elements with onLate.",
                0,
                position);
    }

    private static String element(long position) {
        return "the element at position " + Sizes.count(position) + " (counted from 0)";
    }
}
