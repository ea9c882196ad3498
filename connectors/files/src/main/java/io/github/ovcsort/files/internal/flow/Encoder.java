package io.github.ovcsort.files.internal.flow;

import io.github.ovcsort.internal.bytes.ByteSink;

/** Turns the elements of one subscription into a file's bytes. It must not block. */
@FunctionalInterface
public interface Encoder<T> {
    void encode(T element, ByteSink sink);

    /** Writes what is still due after the last element. */
    default void finish(ByteSink sink) {}
}
