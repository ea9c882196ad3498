package io.github.ovcsort.internal.facade;

/** Opens a {@link Facade}. This is not a method of that class, which public classes would inherit. */
public final class Facades {
    private Facades() {}

    public static <I> I unwrap(Facade<I> facade) {
        return facade.internal;
    }
}
