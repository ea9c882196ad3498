package io.github.ovcsort.internal.store;

import io.github.ovcsort.internal.key.KeyPrefix;
import io.github.ovcsort.internal.records.RecordView;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a store that one reader wants: those within two places and within two keys.
 *
 * @param to the place after the last
 * @param lower null for no bound
 * @param upper null for no bound
 */
public record Selection<T>(
        long from,
        long to,
        @Nullable KeyPrefix<T> lower,
        @Nullable KeyPrefix<T> upper,
        boolean includesUpper) {
    public static <T> Selection<T> ofPlaces(long from, long to) {
        return new Selection<>(from, to, null, null, false);
    }

    public static <T> Selection<T> ofKeys(
            @Nullable KeyPrefix<T> lower, @Nullable KeyPrefix<T> upper, boolean includesUpper) {
        return new Selection<>(0, Long.MAX_VALUE, lower, upper, includesUpper);
    }

    boolean startsAfter(long place, RecordView key, Supplier<T> element) {
        return place < from || (lower != null && lower.compare(key, element) < 0);
    }

    boolean endsBefore(long place, RecordView key, Supplier<T> element) {
        return place >= to || (upper != null && upper.compare(key, element) >= (includesUpper ? 1 : 0));
    }
}
