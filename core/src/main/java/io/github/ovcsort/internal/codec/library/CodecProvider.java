package io.github.ovcsort.internal.codec.library;

import io.github.ovcsort.internal.codec.value.ValueCodec;
import org.jspecify.annotations.Nullable;

/** Adds another library's classes to the built-in codec, once it is listed in {@link Libraries}. Users' codecs come first. */
public interface CodecProvider {
    /**
     * The codec for values of exactly this class, or null if the class is none of this provider's. It is not asked
     * about the JDK's classes or arrays. It must not block, and its answer is kept.
     *
     * @throws Refusal for a class that must not be copied field by field either, such as a subclass of one of its own
     */
    @Nullable
    ValueCodec codecFor(Class<?> type);
}
