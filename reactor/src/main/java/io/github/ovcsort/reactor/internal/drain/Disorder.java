package io.github.ovcsort.reactor.internal.drain;

import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.internal.bytes.Sizes;

/** The errors for input that is out of order. They leave out the keys, which may be private. */
public final class Disorder {
    private Disorder() {}

    /** The name is that of the input, as the start of a sentence. */
    public static OutOfOrderException in(String name, int input, long position) {
        return new OutOfOrderException(
                name + " is out of order: " + element(position) + " belongs before the one that it follows. Sort it by"
                        + " the same key first, with OvcSort, or with SortedFlux.reorder if it is nearly in order.",
                input,
                position);
    }

    /** The element's position stands between the problem and its consequence. */
    public static OutOfOrderException late(String problem, long position, String consequence) {
        return new OutOfOrderException(problem + ": " + element(position) + " " + consequence, 0, position);
    }

    private static String element(long position) {
        return "the element at position " + Sizes.count(position) + " (counted from 0)";
    }
}
