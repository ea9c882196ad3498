package io.github.ovcsort.internal.codec.jdk;

import static io.github.ovcsort.internal.codec.value.SimpleCodec.mutable;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.Scalars;
import io.github.ovcsort.internal.codec.value.SimpleCodec;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.BiConsumer;

/** Arrays, as their length and their items. Numbers are copied in bulk; {@code byte[]} is one of the {@link Scalars}. */
public final class ArrayCodecs {
    private ArrayCodecs() {}

    public static ValueCodec codecFor(Class<?> item) {
        return switch (item.getName()) {
            case "short" ->
                bulk(
                        short[].class,
                        (b, a) -> b.asShortBuffer().put(a),
                        (b, a) -> b.asShortBuffer().get(a));
            case "char" ->
                bulk(
                        char[].class,
                        (b, a) -> b.asCharBuffer().put(a),
                        (b, a) -> b.asCharBuffer().get(a));
            case "int" ->
                bulk(
                        int[].class,
                        (b, a) -> b.asIntBuffer().put(a),
                        (b, a) -> b.asIntBuffer().get(a));
            case "long" ->
                bulk(
                        long[].class,
                        (b, a) -> b.asLongBuffer().put(a),
                        (b, a) -> b.asLongBuffer().get(a));
            case "float" ->
                bulk(
                        float[].class,
                        (b, a) -> b.asFloatBuffer().put(a),
                        (b, a) -> b.asFloatBuffer().get(a));
            case "double" ->
                bulk(
                        double[].class,
                        (b, a) -> b.asDoubleBuffer().put(a),
                        (b, a) -> b.asDoubleBuffer().get(a));
            case "boolean" -> bulk(boolean[].class, ArrayCodecs::putBooleans, ArrayCodecs::getBooleans);
            default ->
                mutable((items, out) -> writeObjects(items, Heap.widthOf(item), out), in -> readObjects(item, in));
        };
    }

    static void writeObjects(Object[] items, int heapEach, ValueWriter out) {
        out.writeSize(items.length, heapEach);
        for (Object item : items) {
            out.write(item);
        }
    }

    static Object[] readObjects(Class<?> type, ValueReader in) {
        Object[] items = (Object[]) Array.newInstance(type, in.readCount());
        for (int i = 0; i < items.length; i++) {
            items[i] = in.read(type);
        }
        return items;
    }

    private static void putBooleans(ByteBuffer bytes, boolean[] items) {
        for (boolean item : items) {
            bytes.put((byte) (item ? 1 : 0));
        }
    }

    private static void getBooleans(ByteBuffer bytes, boolean[] items) {
        for (int i = 0; i < items.length; i++) {
            items[i] = bytes.get() != 0;
        }
    }

    private static <A> ValueCodec bulk(Class<A> type, BiConsumer<ByteBuffer, A> put, BiConsumer<ByteBuffer, A> get) {
        int width = Heap.widthOf(type.getComponentType());
        return SimpleCodec.<A>mutable(
                (array, out) -> {
                    int length = Array.getLength(array);
                    out.writeCount(length);
                    ByteSink sink = out.sink();
                    put.accept(view(sink.reserve((long) length * width), sink.size()), array);
                    sink.setSize(sink.size() + length * width);
                },
                in -> {
                    int length = in.readCount();
                    A array = type.cast(Array.newInstance(type.getComponentType(), length));
                    get.accept(view(in.source().array(), in.source().skip(length * width)), array);
                    return array;
                });
    }

    private static ByteBuffer view(byte[] bytes, int from) {
        return ByteBuffer.wrap(bytes).position(from).order(ByteOrder.LITTLE_ENDIAN);
    }
}
