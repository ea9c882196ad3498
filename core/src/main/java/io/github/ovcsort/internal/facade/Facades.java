package io.github.ovcsort.internal.facade;

import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.internal.accessor.Accessors;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.element.SortSpec;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.internal.memory.Pool;

/**
 * Gives the internal value that a public class stands in front of. An accessor on the class would put an internal type
 * into the public API, so each class hands one to {@link Accessors} as it loads.
 */
public final class Facades {
    private Facades() {}

    @SuppressWarnings("unchecked") // An ExternalSort<T> stands in front of a SortSpec<T>.
    public static <T> SortSpec<T> unwrap(ExternalSort<T> sort) {
        return (SortSpec<T>) Accessors.valueOf(sort);
    }

    @SuppressWarnings("unchecked") // A SortKey<T> stands in front of a KeySpec<T>.
    public static <T> KeySpec<T> unwrap(SortKey<T> key) {
        return (KeySpec<T>) Accessors.valueOf(key);
    }

    public static SortConfig unwrap(SortOptions options) {
        return (SortConfig) Accessors.valueOf(options);
    }

    public static Pool unwrap(MemoryPool pool) {
        return (Pool) Accessors.valueOf(pool);
    }
}
