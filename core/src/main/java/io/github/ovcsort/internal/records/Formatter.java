package io.github.ovcsort.internal.records;

/**
 * Turns sorted records into results. Any task may use it, while others do so with the records before and after.
 *
 * @param <R> the type of a result, such as a list of elements or an array of bytes
 */
public interface Formatter<R> {
    /** An estimate of the heap that the results for so many records take, which must be linear in both. */
    long heapBytes(long recordBytes, long records);

    /** Starts a result for some records that follow each other, which will take about so much heap. */
    Builder<R> begin(long heapBytes);

    /** One result in the making. One task uses it. */
    interface Builder<R> {
        /** Takes the next record, which is valid during the call. */
        void add(RecordView record);

        /** The same, with the offset at which its key leaves the one before, for a builder that has a use for it. */
        default void add(RecordView record, int offset) {
            add(record);
        }

        /** Ends the result. After a failure of {@link #add}, it ends it with the records before that one. */
        R finish();
    }
}
