package io.github.ovcsort.internal.tree;

/** Orders records whose key bytes are equal, by the columns that have no byte form. */
public interface Tails {
    /** For keys that are all bytes. */
    Tails NONE = new Tails() {
        @Override
        public boolean exist() {
            return false;
        }

        @Override
        public Object of(Row row) {
            return this;
        }

        @Override
        public int compare(Object a, Object b) {
            return 0;
        }
    };

    /** Whether equal bytes may hide different keys. This can turn true in mid-sort. */
    boolean exist();

    /** The tail of a record, taken from its payload. */
    Object of(Row row);

    int compare(Object a, Object b);

    /** Tails for records that are at hand now. Asking those costs no look at memory that the intake writes to. */
    default Tails settled() {
        return exist() ? this : NONE;
    }

    default int compareRows(Row a, Row b) {
        return exist() ? compare(of(a), of(b)) : 0;
    }
}
