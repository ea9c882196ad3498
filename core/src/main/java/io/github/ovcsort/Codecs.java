package io.github.ovcsort;

import io.github.ovcsort.internal.codec.UserCodec;

/** Hands a {@link Codec} to the engine. */
final class Codecs {
    private Codecs() {}

    @SuppressWarnings("unchecked") // The engine gives a codec only values of the type that it was passed for.
    static UserCodec adapt(Codec<?> codec) {
        Codec<Object> untyped = (Codec<Object>) codec;
        return new UserCodec(untyped.encoder::encode, untyped.decoder::decode);
    }
}
