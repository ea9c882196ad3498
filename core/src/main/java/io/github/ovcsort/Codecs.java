package io.github.ovcsort;

import io.github.ovcsort.internal.codec.UserCodec;

/** Hands a {@link Codec} to the engine. */
final class Codecs {
    private Codecs() {}

    @SuppressWarnings("unchecked") // The engine gives a codec only values of the type that it was passed for.
    static UserCodec adapt(Codec<?> codec) {
        Codec<Object> untyped = (Codec<Object>) codec;
        return new UserCodec() {
            @Override
            protected byte[] encode(Object value) throws Exception {
                return untyped.encoder.encode(value);
            }

            @Override
            protected Object decode(byte[] bytes) throws Exception {
                return untyped.decoder.decode(bytes);
            }
        };
    }
}
