package io.github.ovcsort.internal.codec.jdk;

import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;

import io.github.ovcsort.internal.codec.value.ValueCodec;

import io.github.ovcsort.internal.codec.value.SimpleCodec;

import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.BiConsumer;

/** Arrays, as their length and their items. Numbers are copied in bulk; {@code byte[]} is a {@link Scalar}. */
public final class ArrayCodecs {
    private ArrayCodecs() {}

    public static ValueCodec codecFor(Class<?> item) {
        if (!item.isPrimitive()) {
            return SimpleCodec.mutable(ArrayCodecs::writeObjects, in -> readObjects(item, in));
        }
        return switch (item.getName()) {
            case "short" ->
                new Bulk<short[]>(
                        item,
                        Short.BYTES,
                        (b, a) -> b.asShortBuffer().put(a),
                        (b, a) -> b.asShortBuffer().get(a));
            case "char" ->
                new Bulk<char[]>(
                        item,
                        Character.BYTES,
                        (b, a) -> b.asCharBuffer().put(a),
                        (b, a) -> b.asCharBuffer().get(a));
            case "int" ->
                new Bulk<int[]>(
                        item,
                        Integer.BYTES,
                        (b, a) -> b.asIntBuffer().put(a),
                        (b, a) -> b.asIntBuffer().get(a));
            case "long" ->
                new Bulk<long[]>(
                        item,
                        Long.BYTES,
                        (b, a) -> b.asLongBuffer().put(a),
                        (b, a) -> b.asLongBuffer().get(a));
            case "float" ->
                new Bulk<float[]>(
                        item,
                        Float.BYTES,
                        (b, a) -> b.asFloatBuffer().put(a),
                        (b, a) -> b.asFloatBuffer().get(a));
            case "double" ->
                new Bulk<double[]>(
                        item,
                        Double.BYTES,
                        (b, a) -> b.asDoubleBuffer().put(a),
                        (b, a) -> b.asDoubleBuffer().get(a));
            default -> new Bulk<boolean[]>(item, 1, ArrayCodecs::putBooleans, ArrayCodecs::getBooleans);
        };
    }

    public static void writeObjects(Object[] items, ValueWriter out) {
        out.writeCount(items.length);
        for (Object item : items) {
            out.write(item);
        }
    }

    public static Object[] readObjects(Class<?> type, ValueReader in) {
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

    @SuppressWarnings("unchecked") // A is the array of item.
    private record Bulk<A>(Class<?> item, int width, BiConsumer<ByteBuffer, A> put, BiConsumer<ByteBuffer, A> get)
            implements ValueCodec {
        @Override
        public void write(Object value, ValueWriter out) {
            int length = Array.getLength(value);
            out.writeCount(length);
            byte[] bytes = out.sink().reserve((long) length * width);
            int at = out.sink().size();
            put.accept(view(bytes, at, length), (A) value);
            out.sink().setSize(at + length * width);
        }

        @Override
        public Object read(ValueReader in) {
            int length = in.readCount();
            Object array = Array.newInstance(item, length);
            get.accept(view(in.source().array(), in.source().skip(length * width), length), (A) array);
            return array;
        }

        private ByteBuffer view(byte[] bytes, int at, int length) {
            return ByteBuffer.wrap(bytes, at, length * width).order(ByteOrder.LITTLE_ENDIAN);
        }
    }
}
