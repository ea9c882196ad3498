package io.github.ovcsort.internal.key;

import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One column of a key.
 *
 * @param function takes the column's value from an element
 * @param order how values that are not null compare, ascending
 * @param <T> the type of the elements
 */
public record KeyColumn<T>(Function<? super T, ?> function, KeyOrder<?> order, boolean descending, Nulls nulls) {

    /** Where null values go, whatever the direction. */
    public enum Nulls {
        FIRST,
        LAST,
        /** The column is the whole element, and its comparator is given even the nulls. */
        COMPARED
    }

    /** An ascending column with its nulls last. */
    public static <T, K> KeyColumn<T> of(Function<? super T, ? extends @Nullable K> function, KeyOrder<K> order) {
        return new KeyColumn<>(Objects.requireNonNull(function, "function"), order, false, Nulls.LAST);
    }

    /** A column that leaves everything to a comparator of elements. */
    public static <T> KeyColumn<T> wholeElement(KeyOrder<T> order) {
        return new KeyColumn<>(Function.identity(), order, false, Nulls.COMPARED);
    }

    KeyColumn<T> reversed() {
        return new KeyColumn<>(function, order, !descending, nulls);
    }

    KeyColumn<T> withNullsFirst() {
        return nulls == Nulls.LAST ? new KeyColumn<>(function, order, descending, Nulls.FIRST) : this;
    }

    public @Nullable Object valueOf(T element) {
        return function.apply(element);
    }

    /** Compares two values of this column, or of one that {@link #agreesWith agrees with} it. */
    public int compare(@Nullable Object a, @Nullable Object b) {
        if ((a == null || b == null) && nulls != Nulls.COMPARED) {
            int nullsLast = Boolean.compare(a == null, b == null);
            return nulls == Nulls.LAST ? nullsLast : -nullsLast;
        }
        return descending ? order.compare(b, a) : order.compare(a, b);
    }

    /** Whether both have the same key type and direction. The classes of their values show only in the values. */
    public boolean agreesWith(KeyColumn<?> other) {
        return descending == other.descending && order.equals(other.order);
    }

    @Override
    public String toString() {
        return (descending ? "descending" : "ascending")
                + (order.equals(KeyOrder.NATURAL) ? "" : " " + order)
                + (nulls == Nulls.FIRST ? " nulls first" : "");
    }
}
