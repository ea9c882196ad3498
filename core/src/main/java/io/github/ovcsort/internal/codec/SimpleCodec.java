package io.github.ovcsort.internal.codec;

import java.util.function.BiConsumer;
import java.util.function.Function;

/** A codec made of two functions. */
record SimpleCodec<T>(BiConsumer<T, ValueWriter> writer, Function<ValueReader, T> reader, boolean isMutable)
        implements ValueCodec {
    static <T> ValueCodec immutable(BiConsumer<T, ValueWriter> writer, Function<ValueReader, T> reader) {
        return new SimpleCodec<>(writer, reader, false);
    }

    static <T> ValueCodec mutable(BiConsumer<T, ValueWriter> writer, Function<ValueReader, T> reader) {
        return new SimpleCodec<>(writer, reader, true);
    }

    @Override
    @SuppressWarnings("unchecked") // A codec is chosen by the value's class.
    public void write(Object value, ValueWriter out) {
        writer.accept((T) value, out);
    }

    @Override
    public Object read(ValueReader in) {
        return reader.apply(in);
    }
}
