package io.github.ovcsort.internal.records;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.Sizes;
import java.util.Arrays;

/** A key that so many records have reached that no later record beyond it can be within the limit. */
public final class CutOff {
    /** A prefix of the key decides nearly as much as the whole, and needs no place in the budget. */
    private static final int LONGEST_RECORD = 2 * Sizes.KIB;

    private final RecordView last = new RecordView();
    private final Tails tails;
    private final boolean equalKeysCount;
    private final boolean whole;

    /** @param record the last one within the limit, with its whole key */
    public CutOff(RecordView record, Rules rules) {
        this.tails = rules.tails().settled();
        this.equalKeysCount = rules.collapses() && rules.collapse() != Collapse.KEEP_FIRST;
        int needed = tails.hasTails() ? record.length() : record.keyLength();
        int kept = Math.min(needed, LONGEST_RECORD);
        this.whole = kept == needed;
        byte[] copy = Arrays.copyOfRange(record.bytes, record.keyStart, record.keyStart + kept + Bytes.SLACK);
        last.moveTo(copy, 0, Math.min(kept, record.keyLength()), kept);
    }

    /** Whether a record that arrives now cannot be in the result. It needs no payload, if it has its tail. */
    public boolean excludes(RecordView record) {
        int keyEnd = whole ? record.keyEnd : Math.min(record.keyEnd, record.keyStart + last.keyEnd);
        int order = Arrays.compareUnsigned(record.bytes, record.keyStart, keyEnd, last.bytes, 0, last.keyEnd);
        if (order != 0 || !whole || (tails.hasTails() && record.tail == null)) {
            return order > 0;
        }
        order = tails.compare(record, last);
        return order > 0 || (order == 0 && !equalKeysCount);
    }
}
