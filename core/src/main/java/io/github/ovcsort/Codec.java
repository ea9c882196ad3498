package io.github.ovcsort;

import java.util.Objects;

/**
 * Turns values into bytes and back, for a type that the built-in codec refuses or that has a format of its own.
 *
 * <pre>{@code
 * Codec<Trade> trades = Codec.of(Trade::toByteArray, Trade::parseFrom);
 * }</pre>
 *
 * <p>Both functions may run on any thread, several calls at a time, and must not block. Neither is given null, and
 * neither may return it. An unchecked exception from one of them ends the sort as it is; a checked one ends it as the
 * cause of a {@link io.github.ovcsort.error.SortException}.
 *
 * @param <T> the type of the values
 */
public final class Codec<T> {
    final Encoder<? super T> encoder;
    final Decoder<? extends T> decoder;

    private Codec(Encoder<? super T> encoder, Decoder<? extends T> decoder) {
        this.encoder = Objects.requireNonNull(encoder, "encoder");
        this.decoder = Objects.requireNonNull(decoder, "decoder");
    }

    /** A codec made of two functions. The sort trusts that {@code decoder} undoes {@code encoder}. */
    public static <T> Codec<T> of(Encoder<? super T> encoder, Decoder<? extends T> decoder) {
        return new Codec<>(encoder, decoder);
    }

    /**
     * The way from a value to bytes.
     *
     * @param <T> the type of the values
     */
    @FunctionalInterface
    public interface Encoder<T> {
        /** Returns the value's bytes, which may be none. The sort copies them and leaves the array alone. */
        byte[] encode(T value) throws Exception;
    }

    /**
     * The way from bytes to a value.
     *
     * @param <T> the type of the values
     */
    @FunctionalInterface
    public interface Decoder<T> {
        /** Rebuilds a value from exactly the bytes that were encoded. The array is the decoder's to keep. */
        T decode(byte[] bytes) throws Exception;
    }
}
