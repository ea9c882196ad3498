package io.github.ovcsort.internal.codec.value;




import java.util.function.BiConsumer;
import java.util.function.Function;

/** A codec made of two functions. */
public record SimpleCodec<T>(BiConsumer<T, ValueWriter> writer, Function<ValueReader, T> reader, boolean isMutable)
        implements ValueCodec {
    public static <T> ValueCodec immutable(BiConsumer<T, ValueWriter> writer, Function<ValueReader, T> reader) {
        return new SimpleCodec<>(writer, reader, false);
    }

    public static <T> ValueCodec mutable(BiConsumer<T, ValueWriter> writer, Function<ValueReader, T> reader) {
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
