package io.github.ovcsort.spark;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.key.KeyEncoder;
import io.github.ovcsort.internal.key.KeySpec;
import java.util.Objects;

/** Writes keys whose bytes alone give their order, as they must where no element is at hand to compare. */
final class Keys<T> {
    private static final String REMEDY = "SparkSort orders keys by their bytes. Sort by columns of strings, numbers,"
            + " enums, UUIDs or times, or map the value to a byte[] in the same order and use KeyType.bytes().";

    private final KeySpec<? super T> key;
    private final KeyEncoder<? super T> encoder;

    Keys(KeySpec<? super T> key) {
        this.key = key;
        this.encoder = key.newEncoder();
    }

    static void refuseComparators(KeySpec<?> key) {
        for (int i = 0; i < key.columns().size(); i++) {
            if (key.columns().get(i).order().isComparator()) {
                throw new IllegalArgumentException("Column " + (i + 1) + " of the key is a comparator, and " + REMEDY);
            }
        }
    }

    KeyEncoder<? super T> encoder() {
        return encoder;
    }

    /** Starts the sink afresh with an element's key, and says whether that alone rebuilds the element. */
    boolean encode(T element, ByteSink sink) {
        sink.setSize(0);
        boolean rebuilds = encoder.encode(requireElement(element), sink);
        if (encoder.hasTail()) {
            throw formless(element);
        }
        return rebuilds;
    }

    static <T> T requireElement(T element) {
        return Objects.requireNonNull(element, "A sort takes no null element. Filter them out, or wrap them.");
    }

    private UnsupportedTypeException formless(T element) {
        for (int i = 0; ; i++) {
            Object value = key.columns().get(i).valueOf(element);
            if (value != null && encoder.columnType(i) == null) {
                return new UnsupportedTypeException("Column " + (i + 1) + " of the key has a "
                        + value.getClass().getTypeName() + ", which only its compareTo can order, and " + REMEDY);
            }
        }
    }
}
