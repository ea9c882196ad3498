package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.Row;
import java.util.Arrays;

/** A copy of the latest record in a sorted sequence, with its whole key. */
public final class HeldRow extends Row {
    private static final int SPARE = 256;

    /** Becomes the record after this one, which leaves this key at {@code offset}. */
    public void follow(Row next, int offset) {
        int kept = offset == Codes.SAME ? keyEnd : offset * Codes.UNIT;
        int from = next.suffixStart(offset);
        keyEnd = kept + next.keyEnd - from;
        end = kept + next.end - from;
        tail = next.tail;
        if (end + Bytes.SLACK > bytes.length) {
            bytes = Arrays.copyOf(bytes, end + SPARE);
        }
        System.arraycopy(next.bytes, from, bytes, kept, next.end - from);
    }
}
