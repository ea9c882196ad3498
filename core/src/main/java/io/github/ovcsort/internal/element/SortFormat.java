package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.sorter.Sorter;
import org.jspecify.annotations.Nullable;

/**
 * All that differs among the sorts of elements: what their records are, what the sorter does with them, and what they
 * come out as. Each running sort has its own, which any number of threads may use.
 *
 * @param <T> the type of the elements
 * @param <R> the type of the sorter's results
 */
public interface SortFormat<T, R> extends Formatter<R> {
    /** Makes records of elements. One thread uses it. */
    interface Writer<T> {
        /**
         * Either encodes an element, once, or discards it, even if it then throws.
         *
         * @param number counts the elements from 1
         */
        void write(T element, long number, Batch batch);

        /** Writes only the key, for an {@link ElementChunk}, and returns true; or discards the element. Its format is {@link #deferring}. */
        default boolean writeKey(T element, long number, long heapBytes, Batch keys) {
            throw new UnsupportedOperationException();
        }
    }

    RecordLimit limit();

    long usableMemory();

    /** This, if the payloads of elements that cannot change may be encoded later. */
    default @Nullable ElementFormat<T> deferring() {
        return null;
    }

    /** What the user's hooks are shown in place of an element, if the front end has wrapped it. */
    default Object unwrap(T element) {
        return element;
    }

    SortConfig settings();

    Releases releases();

    /** What the sorter does with these records. */
    Rules rules();

    Writer<T> newWriter(Sorter<?> sorter, ElementIntake.Source<T> source);
}
