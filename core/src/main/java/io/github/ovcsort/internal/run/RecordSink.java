package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.tree.Row;

/** Takes records in order. */
public interface RecordSink {
    /**
     * @param offset the unit at which the key leaves the one written before it, or {@code Codes.SAME}
     * @return the number of bytes stored
     */
    int write(Row row, int offset);
}
