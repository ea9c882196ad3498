package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.sorter.Sorter;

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
    }

    SortConfig settings();

    Releases releases();

    /** What the sorter does with these records. */
    Rules rules();

    /** If it is for many elements, the writer may find it worth remembering their keys. */
    Writer<T> newWriter(Sorter<?> sorter, ElementIntake.Source<T> source, boolean forMany);
}
