package io.github.ovcsort.internal.key;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.records.RecordView;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Values for the first columns of a key, to compare with the records of one sort. They are compared as bytes, up to a
 * column that has no byte form. Whole numbers of any width match by value. Any number of threads may use it.
 *
 * @param <T> the type of the elements
 */
public final class KeyPrefix<T> {
    private final List<? extends KeyColumn<? super T>> columns;
    private final @Nullable Object[] values;
    private final ByteSink bytes = new ByteSink();

    /** How many of the values the bytes stand for. */
    private int encoded;

    /** @throws IllegalArgumentException if the key has fewer columns, or a value is not of its column's class */
    public KeyPrefix(KeySpec<? super T> key, KeyEncoder<? super T> encoder, @Nullable Object[] values) {
        this.columns = key.columns();
        this.values = values.clone();
        if (values.length > columns.size()) {
            throw new IllegalArgumentException(
                    "There are " + values.length + " values for the key " + key + ", which has "
                            + Sizes.count(columns.size(), "column", "columns") + ". Pass at most one for each.");
        }
        while (encoded < values.length && append(columns.get(encoded), encoder.knownForm(encoded), values[encoded])) {
            encoded++;
        }
    }

    /** Returns false where a key stops. In a column that has had only nulls, a stop is as good as any value. */
    private boolean append(KeyColumn<?> column, @Nullable KeyForm<?> form, @Nullable Object value) {
        if (column.nulls() == KeyColumn.Nulls.COMPARED) {
            return false;
        }
        if (value == null) {
            bytes.writeByte(column.nulls() == KeyColumn.Nulls.FIRST ? KeyEncoder.NULL_FIRST : KeyEncoder.NULL_LAST);
            return true;
        }
        if (form == null || form.isNone()) {
            bytes.writeByte(KeyEncoder.STOP);
            return false;
        }
        int start = bytes.size();
        if (isWhole(form.type()) && isWhole(value.getClass())) {
            OrderedLong.write(((Number) value).longValue(), bytes);
        } else if (form.fits(value)) {
            form.write(value, bytes);
        } else {
            throw misfit(encoded, value, form.type(), null);
        }
        if (column.descending()) {
            KeyForm.invert(bytes.array(), start, bytes.size());
        }
        return true;
    }

    private static boolean isWhole(Class<?> type) {
        return type == Long.class || type == Integer.class || type == Short.class || type == Byte.class;
    }

    /**
     * Negative if a record comes before all that have these values, and positive if after.
     *
     * @param key has the record's whole key
     * @param element is asked only if the bytes cannot tell
     */
    public int compare(RecordView key, Supplier<T> element) {
        int end = Math.min(key.keyEnd, key.keyStart + bytes.size());
        int order = Arrays.compareUnsigned(key.bytes, key.keyStart, end, bytes.array(), 0, bytes.size());
        return order != 0 || encoded == values.length ? order : compareRest(element.get());
    }

    private int compareRest(T element) {
        int order = 0;
        for (int i = encoded; order == 0 && i < values.length; i++) {
            order = compareValue(i, columns.get(i).valueOf(element), values[i]);
        }
        return order;
    }

    private int compareValue(int index, @Nullable Object stored, @Nullable Object wanted) {
        KeyColumn<?> column = columns.get(index);
        if (stored == null || wanted == null) {
            return column.compare(stored, wanted);
        }
        if (column.order().equals(KeyOrder.NATURAL) && isWhole(stored.getClass()) && isWhole(wanted.getClass())) {
            return column.compare(((Number) stored).longValue(), ((Number) wanted).longValue());
        }
        try {
            return column.compare(stored, wanted);
        } catch (ClassCastException unrelated) {
            throw misfit(index, wanted, stored.getClass(), unrelated);
        }
    }

    private static IllegalArgumentException misfit(int column, Object value, Class<?> type, @Nullable Throwable cause) {
        return new IllegalArgumentException(
                "Column " + (column + 1) + " of the store's key has values of " + type.getTypeName() + ", which a "
                        + value.getClass().getTypeName() + " cannot be compared with. Convert it first.",
                cause);
    }
}
