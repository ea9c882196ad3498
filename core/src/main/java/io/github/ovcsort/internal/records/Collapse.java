package io.github.ovcsort.internal.records;

import io.github.ovcsort.internal.bytes.Bytes;

/** Makes one record of two with equal keys. Any task may call it. */
public interface Collapse {
    Collapse KEEP_FIRST = (earlier, later) -> earlier;
    Collapse KEEP_LAST = (earlier, later) -> later;

    /** Adds up the counts in the last eight bytes of the payloads, and keeps the rest of the earlier one. */
    Collapse ADD_COUNTS = (earlier, later) -> {
        int at = earlier.end - Long.BYTES;
        Bytes.putLong(
                earlier.bytes,
                at,
                Bytes.getLong(earlier.bytes, at) + Bytes.getLong(later.bytes, later.end - Long.BYTES));
        return earlier;
    };

    /**
     * Returns either of the two, or a new record with the same key.
     *
     * @param earlier has its whole key, which {@code later} need not have. If it is the result, its payload may be
     *     overwritten.
     */
    RecordView apply(RecordView earlier, RecordView later);

    /** Whether a result may be thrown away, and the same records collapsed again later. */
    default boolean isRepeatable() {
        return true;
    }

    /** Whether a result can be larger than both of its inputs. */
    default boolean growsRecords() {
        return false;
    }
}
