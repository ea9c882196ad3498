package io.github.ovcsort.internal.facade;

/**
 * A public class that stands in front of an internal value. Users cannot reach the value; the library's other modules
 * do so through {@link Facades}.
 *
 * @param <I> the internal value's type
 */
public abstract class Facade<I> {
    final I internal;

    protected Facade(I internal) {
        this.internal = internal;
    }
}
