package io.github.ovcsort.internal.codec.value;

import static java.util.Objects.requireNonNull;

import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A codec made of two functions. Being a record lets the compiler inline both where the codec is a constant.
 *
 * @param innerBytes the heap of the objects that every value has inside it
 */
public record SimpleCodec<T>(
        BiConsumer<T, ValueWriter> writer, Function<ValueReader, T> reader, boolean isMutable, int innerBytes)
        implements ValueCodec {

    public static <T> SimpleCodec<T> immutable(BiConsumer<T, ValueWriter> writer, Function<ValueReader, T> reader) {
        return new SimpleCodec<>(writer, reader, false, 0);
    }

    public static <T> SimpleCodec<T> mutable(BiConsumer<T, ValueWriter> writer, Function<ValueReader, T> reader) {
        return new SimpleCodec<>(writer, reader, true, 0);
    }

    /** The codec of a class that holds one value of any class, which may be null. */
    public static <T> SimpleCodec<T> holder(Function<T, @Nullable Object> get, Function<@Nullable Object, T> create) {
        return immutable((value, out) -> out.write(get.apply(value)), in -> create.apply(in.read()));
    }

    /** The codec of a class that is stored as a stand-in, which takes no less heap than it does. */
    @SuppressWarnings("unchecked") // The copy of an S is one too.
    public static <T, S> SimpleCodec<T> via(Function<T, S> get, Function<S, T> create) {
        return holder(get::apply, standIn -> create.apply((S) requireNonNull(standIn)));
    }

    /** The codec of a class that is stored as a T. */
    public <V> SimpleCodec<V> as(Function<V, T> get, Function<T, V> create) {
        return new SimpleCodec<>(
                (value, out) -> writer.accept(get.apply(value), out), reader.andThen(create), isMutable, innerBytes);
    }

    /** The codec of a class that is stored as a T and a U. Neither may take over 32 bytes of heap by itself. */
    public <U, V> SimpleCodec<V> and(
            SimpleCodec<U> second, Function<V, T> getFirst, Function<V, U> getSecond, BiFunction<T, U, V> create) {
        return SimpleCodec.<V>immutable(
                        (value, out) -> {
                            writer.accept(getFirst.apply(value), out);
                            second.writer.accept(getSecond.apply(value), out);
                        },
                        in -> create.apply(reader.apply(in), second.reader.apply(in)))
                .plus(innerBytes + second.innerBytes + 2 * 32);
    }

    /** The same, for a class with so much more heap inside each value. */
    public SimpleCodec<T> plus(int bytes) {
        return new SimpleCodec<>(writer, reader, isMutable, innerBytes + bytes);
    }

    /** The same, for a class whose values can be changed in place. */
    public SimpleCodec<T> changing() {
        return new SimpleCodec<>(writer, reader, true, innerBytes);
    }

    @Override
    @SuppressWarnings("unchecked") // A codec is chosen by the value's class.
    public void write(Object value, ValueWriter out) {
        writer.accept((T) value, out);
    }

    @Override
    public T read(ValueReader in) {
        return reader.apply(in);
    }

    @Override
    public int heapBytes(Class<?> type) {
        return Heap.shallow(type) + innerBytes;
    }
}
