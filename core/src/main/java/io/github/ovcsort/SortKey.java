package io.github.ovcsort;

import io.github.ovcsort.internal.accessor.Accessors;
import io.github.ovcsort.internal.key.KeyColumn;
import io.github.ovcsort.internal.key.KeyOrder;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.internal.key.PropertyKeys;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The order of a sort: one or more columns, each a function of the element with a direction and a place for nulls.
 *
 * <pre>{@code
 * SortKey.asc(Order::country).nullsFirst().thenDesc(Order::total).thenAsc(Order::note, KeyType.ignoringCase())
 * }</pre>
 *
 * <p>A column without a {@link KeyType} is ordered exactly as by {@code compareTo}. Nulls come last in either
 * direction, unless {@link #nullsFirst} says otherwise. A key is immutable and may be shared between sorts. Its
 * functions may be called from several threads, more than once for an element, and on a copy of the element.
 *
 * @param <T> the type of the elements
 */
public final class SortKey<T> {
    static {
        Accessors.register(SortKey.class, key -> key.spec);
    }

    final KeySpec<T> spec;

    private SortKey(KeySpec<T> spec) {
        this.spec = spec;
    }

    /** Orders by a value, smallest first. */
    public static <T> SortKey<T> asc(Function<? super T, ? extends @Nullable Comparable<?>> function) {
        return of(KeyColumn.of(function, KeyOrder.NATURAL));
    }

    /** Orders by a value, smallest first in the order of {@code type}. */
    public static <T, K> SortKey<T> asc(Function<? super T, ? extends @Nullable K> function, KeyType<K> type) {
        return of(KeyColumn.of(function, Objects.requireNonNull(type, "type").order));
    }

    /** Orders by a value, largest first. */
    public static <T> SortKey<T> desc(Function<? super T, ? extends @Nullable Comparable<?>> function) {
        return SortKey.<T>asc(function).reversed();
    }

    /** Orders by a value, largest first in the order of {@code type}. */
    public static <T, K> SortKey<T> desc(Function<? super T, ? extends @Nullable K> function, KeyType<K> type) {
        return SortKey.<T, K>asc(function, type).reversed();
    }

    /**
     * Orders whole elements by a comparator. This is slower than columns, because the sort has to rebuild elements in
     * order to compare them.
     */
    public static <T> SortKey<T> comparing(Comparator<? super T> comparator) {
        return of(KeyColumn.wholeElement(KeyOrder.comparing(comparator)));
    }

    /**
     * Orders by the properties that Spring Data's {@code sort} parameter names, such as {@code "city,asc"} or
     * {@code "customer.name,desc,ignorecase"}. With none, the elements keep their order of arrival.
     *
     * <p>A property is a record component or a public getter, and never a method that the JDK declares, such as
     * {@code getClass}, or that all Avro records or Protobuf messages have. It is sortable if its declared type is
     * primitive, {@code Comparable}, {@code Number} or {@code CharSequence}. A null on the way to it counts as a null
     * value, and nulls come last. {@code ignorecase} applies to the text among the properties before it.
     * One that is {@code transient}, or that Jackson's annotations keep out of the JSON, counts as unknown.
     * A key has up to 32 properties, each of up to 8 steps.
     *
     * @throws IllegalArgumentException if a name is unknown or not sortable. The message lists the sortable ones.
     */
    public static <T> SortKey<T> properties(Class<T> type, String... sort) {
        return properties(type, List.of(sort));
    }

    /**
     * {@link #properties(Class, String...)} from a list. It also takes {@code ["city", "desc"]}, which is how Spring
     * binds a lone {@code ?sort=city,desc}.
     */
    public static <T> SortKey<T> properties(Class<T> type, List<String> sort) {
        return new SortKey<>(PropertyKeys.parse(type, sort, null));
    }

    /**
     * {@link #properties(Class, List)} for a client that may use only the {@code allowed} names, each with its whole
     * path. An error lists no others. A listed name may be a hidden one. Prefer this form for requests, as an order can reveal a property that is not shown.
     */
    public static <T> SortKey<T> properties(Class<T> type, List<String> sort, Collection<String> allowed) {
        return new SortKey<>(PropertyKeys.parse(type, sort, Objects.requireNonNull(allowed, "allowed")));
    }

    private static <T> SortKey<T> of(KeyColumn<T> column) {
        return new SortKey<>(KeySpec.of(column));
    }

    /** Breaks ties by a value, smallest first. */
    public SortKey<T> thenAsc(Function<? super T, ? extends @Nullable Comparable<?>> function) {
        return then(SortKey.<T>asc(function));
    }

    /** Breaks ties by a value, smallest first in the order of {@code type}. */
    public <K> SortKey<T> thenAsc(Function<? super T, ? extends @Nullable K> function, KeyType<K> type) {
        return then(SortKey.<T, K>asc(function, type));
    }

    /** Breaks ties by a value, largest first. */
    public SortKey<T> thenDesc(Function<? super T, ? extends @Nullable Comparable<?>> function) {
        return then(SortKey.<T>desc(function));
    }

    /** Breaks ties by a value, largest first in the order of {@code type}. */
    public <K> SortKey<T> thenDesc(Function<? super T, ? extends @Nullable K> function, KeyType<K> type) {
        return then(SortKey.<T, K>desc(function, type));
    }

    /** Breaks ties by the columns of another key. */
    public SortKey<T> then(SortKey<? super T> next) {
        return new SortKey<>(spec.then(Objects.requireNonNull(next, "next").spec));
    }

    /**
     * Puts the nulls of the column added last before its values. It has no effect on {@link #comparing}, where the
     * comparator alone decides.
     */
    public SortKey<T> nullsFirst() {
        return new SortKey<>(spec.nullsFirst());
    }

    /** Reverses the direction of every column. Nulls stay where they are, and ties stay in arrival order. */
    public SortKey<T> reversed() {
        return new SortKey<>(spec.reversed());
    }

    /** The same order as a comparator. */
    public Comparator<T> comparator() {
        return spec.comparator();
    }

    /** Describes the columns, as in {@code (ascending, descending ignoringCase nulls first)}. */
    @Override
    public String toString() {
        return spec.toString();
    }
}
