package io.github.ovcsort;

import io.github.ovcsort.internal.accessor.Accessors;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.element.BlockingSort;
import io.github.ovcsort.internal.element.SortSpec;
import io.github.ovcsort.internal.records.Collapse;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort of a {@link Stream} of any size, within a fixed budget of memory. It is immutable and reusable.
 *
 * <pre>{@code
 * try (Stream<Order> sorted = ExternalSort.by(Order::placedAt).sort(orders)) {
 *     sorted.forEach(System.out::println);
 * }
 * }</pre>
 *
 * <p><b>Order.</b> Elements with equal keys keep the order in which they arrived. What comes out
 * equals what went in, and is a copy unless the element cannot change and the input is short.
 *
 * <p><b>Demand.</b> Nothing is read until the first element is asked for. Then the whole source is read, and the result
 * is merged ahead of its reader within the budget.
 *
 * <p><b>Threads.</b> The thread that reads the result also reads the source, and blocks while it waits. Key functions,
 * codecs and the function given to {@link #reduce} may also run on the library's daemon threads, and concurrently.
 *
 * <p><b>Errors.</b> An exception from the source or from a user's function is thrown as it is. The library's own are
 * {@link io.github.ovcsort.error.SortException}s, as is an interrupt of the waiting thread. Memory and spill files are
 * released before any of them is thrown, at the end of the result, and on closing it.
 *
 * @param <T> the type of the elements
 */
public final class ExternalSort<T> {
    static {
        Accessors.register(ExternalSort.class, sort -> sort.spec);
    }

    private final SortSpec<T> spec;

    private ExternalSort(SortSpec<T> spec) {
        this.spec = spec;
    }

    /** Sorts by one ascending key, with nulls last and the default options. */
    public static <T> ExternalSort<T> by(Function<? super T, ? extends @Nullable Comparable<?>> key) {
        return by(key, SortOptions.defaults());
    }

    /** Sorts by one ascending key, with nulls last. */
    public static <T> ExternalSort<T> by(
            Function<? super T, ? extends @Nullable Comparable<?>> key, SortOptions options) {
        return by(SortKey.<T>asc(key), options);
    }

    /** Sorts by any key, with the default options. */
    public static <T> ExternalSort<T> by(SortKey<? super T> key) {
        return by(key, SortOptions.defaults());
    }

    /** Sorts by any key. */
    public static <T> ExternalSort<T> by(SortKey<? super T> key, SortOptions options) {
        Objects.requireNonNull(key, "key");
        Objects.requireNonNull(options, "options");
        return new ExternalSort<>(SortSpec.<T>of(key.spec, options.settings));
    }

    /** Replaces the options, and with them the budget of an earlier {@link #memory(long)}. */
    public ExternalSort<T> options(SortOptions options) {
        return new ExternalSort<>(spec.withSettings(Objects.requireNonNull(options, "options").settings));
    }

    /** Short for {@link SortOptions#memory(long)}. */
    public ExternalSort<T> memory(long bytes) {
        return new ExternalSort<>(spec.withSettings(SortOptions.withMemory(spec.settings(), bytes)));
    }

    /** Short for {@link SortOptions#memory(String)}. */
    public ExternalSort<T> memory(String size) {
        return memory(Sizes.parse(size));
    }

    /** Replaces the built-in codec, for whole elements. {@link SortOptions#codec} does so for a type within them. */
    public ExternalSort<T> codec(Codec<T> codec) {
        return new ExternalSort<>(spec.withCodec(Objects.requireNonNull(codec, "codec").functions));
    }

    /** Keeps the first element for each key. */
    public ExternalSort<T> distinct() {
        return distinct(Keep.FIRST);
    }

    /** Keeps one element for each key; null keys are equal. It replaces an earlier {@code distinct} or {@code reduce}. */
    public ExternalSort<T> distinct(Keep keep) {
        Collapse collapse = switch (keep) {
            case FIRST -> Collapse.KEEP_FIRST;
            case LAST -> Collapse.KEEP_LAST;
        };
        return new ExternalSort<>(spec.withDistinct(collapse));
    }

    /**
     * Makes one element of all those with one key. It replaces an earlier {@code distinct} or {@code reduce}.
     *
     * @param function gets (earlier, later). It must be associative and keep the key, and need not be commutative. Its
     *     results obey the record limit.
     */
    public ExternalSort<T> reduce(BinaryOperator<T> function) {
        return new ExternalSort<>(spec.withReducer(Objects.requireNonNull(function, "function")));
    }

    /**
     * Keeps the first {@code n} of the result, counted after {@code distinct} or {@code reduce}.
     *
     * @throws IllegalArgumentException if it is negative
     */
    public ExternalSort<T> limit(long n) {
        if (n < 0) {
            throw new IllegalArgumentException("limit is " + n + ". Set it to 0 or more.");
        }
        return new ExternalSort<>(spec.withLimit(n));
    }

    /** Gives the survivors of {@link #distinct} in the order in which they arrived, instead of in key order. */
    public ExternalSort<T> inArrivalOrder() {
        return new ExternalSort<>(spec.withArrivalOrder());
    }

    /**
     * Returns the sorted stream, which must be closed; that closes {@code elements} too. No element may be null.
     *
     * @throws IllegalStateException after {@link #inArrivalOrder} without {@link #distinct}
     */
    public Stream<T> sort(Stream<T> elements) {
        return BlockingSort.stream(spec.checked(), Objects.requireNonNull(elements, "elements"));
    }
}
