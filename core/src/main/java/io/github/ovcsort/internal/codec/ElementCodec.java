package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.codec.value.Vocabulary;




import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.Map;

/**
 * The codec of one sort. Any number of threads may encode and decode.
 *
 * @param <T> the type of the elements
 */
public interface ElementCodec<T> {
    /** The built-in codec, which gives way to those in {@code byClass} wherever their types occur. */
    static <T> ElementCodec<T> builtIn(Map<Class<?>, UserCodec> byClass) {
        return new BuiltInCodec<>(byClass);
    }

    /** A user's codec for whole elements. */
    static <T> ElementCodec<T> of(UserCodec codec) {
        return new ReplacingCodec<>(codec);
    }

    /** Appends at least one byte. After a failure the sink may hold a part of the element. */
    void encode(T element, ByteSink sink);

    /** Rebuilds an element from the bytes that one call of {@link #encode} appended. It keeps none of them. */
    T decode(byte[] bytes, int from, int to);

    /** Whether a user's codec applies to elements of this class. Any thread may ask. */
    boolean replaces(Class<?> type);

    /** What the bytes written so far refer to by number. */
    Vocabulary vocabulary();

    /** A codec that only decodes: the bytes of one that was set up like this one, and has this vocabulary. */
    ElementCodec<T> decoderFor(Vocabulary vocabulary);
}
