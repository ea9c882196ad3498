package io.github.ovcsort.internal.records;

import java.util.Arrays;

/** Orders records whose key bytes are equal, by the columns that have no byte form. Any task may call it. */
public interface Tails {
    /** For keys that are all bytes. */
    Tails NONE = new Tails() {
        @Override
        public boolean hasTails() {
            return false;
        }

        @Override
        public int compare(RecordView a, RecordView b) {
            return 0;
        }
    };

    /** Whether equal bytes may hide different keys. This can turn true in mid-sort. */
    boolean hasTails();

    /**
     * Compares two records with equal key bytes, and may keep what it has decoded in their {@link RecordView#tail}. A
     * fence that has no payload ties with any record.
     */
    int compare(RecordView a, RecordView b);

    /** The most heap that the tails of so many payloads take. */
    default long tailBytes(long payloadBytes, long records) {
        return 3 * payloadBytes + 64 * records;
    }

    /** The most heap that a view keeps as its {@link RecordView#tail}. */
    default long keptBytes(int largestRecord) {
        return 0;
    }

    /** Sorts records with equal key bytes, and keeps the order of those that tie. */
    default void sort(RecordView[] records) {
        Arrays.sort(records, this::compare);
    }

    /** Tails for the records that exist now. Asking those costs no look at memory that other threads write to. */
    default Tails settled() {
        return hasTails() ? this : NONE;
    }
}
