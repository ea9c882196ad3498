package io.github.ovcsort.spark;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** An iterator made of one method. */
abstract class Lookahead<E> implements Iterator<E> {
    private @Nullable E next;
    private boolean ended;

    /** The next value, or null at the end, after which it is not called again. */
    abstract @Nullable E fetch();

    @Override
    public final boolean hasNext() {
        if (next == null && !ended) {
            next = fetch();
            ended = next == null;
        }
        return !ended;
    }

    @Override
    public final E next() {
        E value = hasNext() ? next : null;
        if (value == null) {
            throw new NoSuchElementException();
        }
        next = null;
        return value;
    }
}
