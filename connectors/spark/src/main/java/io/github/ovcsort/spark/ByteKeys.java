package io.github.ovcsort.spark;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.element.ElementFormat;
import io.github.ovcsort.internal.key.KeySpec;
import java.util.Objects;

/** Refuses keys whose bytes alone do not give their order: after the shuffle no element is at hand to compare. */
final class ByteKeys {
    private static final String REMEDY = "SparkSort orders keys by their bytes. Sort by columns of strings, numbers,"
            + " enums, UUIDs or times, or map the value to a byte[] in the same order and use KeyType.bytes().";

    private ByteKeys() {}

    static void refuseComparators(KeySpec<?> key) {
        for (int i = 0; i < key.columns().size(); i++) {
            if (key.columns().get(i).order().isComparator()) {
                throw new IllegalArgumentException("Column " + (i + 1) + " of the key is a comparator, and " + REMEDY);
            }
        }
    }

    static <T> T requireElement(T element) {
        return Objects.requireNonNull(element, "A sort takes no null element. Filter them out, or wrap them.");
    }

    /** To be called once the format has encoded the element's key. */
    static <T> void requireByteForm(T element, KeySpec<? super T> key, ElementFormat<T> format) {
        for (int i = 0; format.hasTails(); i++) {
            Object value = key.columns().get(i).valueOf(element);
            if (value != null && format.keys().columnType(i) == null) {
                throw new UnsupportedTypeException("Column " + (i + 1) + " of the key has a "
                        + value.getClass().getTypeName() + ", which only its compareTo can order, and " + REMEDY);
            }
        }
    }
}
