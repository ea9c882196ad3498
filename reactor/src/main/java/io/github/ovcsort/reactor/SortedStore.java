package io.github.ovcsort.reactor;

import io.github.ovcsort.internal.key.KeyPrefix;
import io.github.ovcsort.internal.store.Selection;
import io.github.ovcsort.reactor.internal.store.OpenStore;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * The result of a sort, kept to be read many times: whole, by place or by key. It comes from {@link OvcSort#store}, and is
 * safe to use from any thread.
 *
 * <pre>{@code
 * Flux<Order> median = store.page(store.size() / 2, 1);
 * }</pre>
 *
 * <p><b>Reading.</b> Each {@link Flux} takes any number of subscribers, each at its own pace, and gives each its own copies.
 * Nothing blocks: the disk is read on the sort's {@linkplain OvcSort#scheduler scheduler}, and a look-up reads about one block.
 * An element is decoded when it is asked for, so none goes to the discard hook.
 *
 * <p><b>Memory.</b> A store of more than 32 KiB is one file, under the sort's options for spilling. Its pool counts only its
 * fences, which take at most 1/32 of the budget, and its values that are held by reference. A reader
 * takes about 32 KiB, and is counted only if large elements make it take more.
 *
 * <p><b>Life.</b> It lives until it is closed or no longer reachable, and no longer than its process.
 *
 * @param <T> the type of the elements
 */
public final class SortedStore<T> implements AutoCloseable {
    private final OpenStore<T> store;

    SortedStore(OpenStore<T> store) {
        this.store = store;
    }

    /** The number of elements. */
    public long size() {
        return store.size();
    }

    /** All the elements, in order. */
    public Flux<T> all() {
        return store.select(elements -> Selection.ofPlaces(0, size()));
    }

    /**
     * Up to {@code count} elements, from the place {@code offset} on. The first place is 0.
     *
     * @throws IllegalArgumentException if either is negative
     */
    public Flux<T> page(long offset, int count) {
        if (offset < 0 || count < 0) {
            throw new IllegalArgumentException(
                    "The page has an offset of " + offset + " and a count of " + count + ". Set both to 0 or more.");
        }
        long from = Math.min(offset, size());
        return store.select(elements -> Selection.ofPlaces(from, from + count));
    }

    /**
     * The elements whose first key columns have these values, in order. Values are equal if the key cannot tell them apart,
     * null finds the nulls, and an {@code int} matches a {@code long}. The column of {@link io.github.ovcsort.SortKey#comparing}
     * takes a whole element.
     *
     * @throws IllegalArgumentException if the key has fewer columns, or a value is not of its column's class. From a column
     *     with a comparator on, that shows only in reading.
     * @throws IllegalStateException if the store is {@linkplain OvcSort#inArrivalOrder in arrival order}
     */
    public Flux<T> get(@Nullable Object @Nullable ... values) {
        return store.select(elements -> {
            KeyPrefix<T> key = elements.prefix(values == null ? new Object[1] : values);
            return Selection.ofKeys(key, key, true);
        });
    }

    /**
     * The elements whose first key column lies from {@code from} up to but without {@code to}, in the sort's order: in a
     * descending column, {@code from} is the larger. Null is no bound. Values are as in {@link #get}, and so are the errors.
     */
    public Flux<T> range(@Nullable Object from, @Nullable Object to) {
        return store.select(elements -> Selection.ofKeys(
                from == null ? null : elements.prefix(from), to == null ? null : elements.prefix(to), false));
    }

    /**
     * Frees its memory, and has its file deleted on another thread. Readers that are under way, and later ones, get an
     * {@link IllegalStateException}. Closing it again does nothing.
     */
    @Override
    public void close() {
        store.close();
    }
}
