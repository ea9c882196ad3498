package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.tree.Row;

/** Takes records in order. */
public interface RecordSink {
    /**
     * Stores a record, and returns how many bytes that took.
     *
     * @param offset the unit at which the key leaves the one written before it, or {@code Codes.SAME}
     */
    int write(Row row, int offset);
}
