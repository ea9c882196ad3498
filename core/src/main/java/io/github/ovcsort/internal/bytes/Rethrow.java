package io.github.ovcsort.internal.bytes;

/** Lets an exception arrive as it was thrown, even a checked one that no signature on its way declares. */
public final class Rethrow {
    private Rethrow() {}

    /** Use it as {@code throw asItIs(failure)}. */
    @SuppressWarnings("unchecked")
    public static <X extends Throwable> RuntimeException asItIs(Throwable failure) throws X {
        throw (X) failure;
    }
}
