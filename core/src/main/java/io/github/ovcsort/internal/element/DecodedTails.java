package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.codec.value.References;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Tails;

/** Tails that are decoded from payloads, and kept with the views of their records. */
public abstract class DecodedTails implements Tails {
    /** A tree keeps one tail for each leaf, so larger elements are decoded for each match. */
    private static final int LARGEST_KEPT_TAIL = 6 * Sizes.KIB;

    /** The tail of a record whose references have been released. Its key is complete, or they would have been kept. */
    private static final Object RELEASED = new Object();

    /** The tail of a record that has a payload, and need not have its whole key. */
    protected abstract Object decodeTail(RecordView record);

    protected abstract int compareTails(Object a, Object b);

    @Override
    public abstract long tailBytes(long payloadBytes, long records);

    @Override
    public final long keptBytes(int largestRecord) {
        return hasTails() ? Math.min(LARGEST_KEPT_TAIL, tailBytes(largestRecord, 1)) : 0;
    }

    @Override
    public final int compare(RecordView a, RecordView b) {
        if (!hasTails() || lacksTail(a) || lacksTail(b)) {
            return 0;
        }
        Object left = tailOf(a);
        Object right = tailOf(b);
        return left == RELEASED || right == RELEASED ? 0 : compareTails(left, right);
    }

    /** A batch has paid for all its tails, however large. */
    @Override
    public final void sort(RecordView[] records) {
        for (RecordView record : records) {
            record.tail = lacksTail(record) ? null : tailOf(record);
        }
        Tails.super.sort(records);
    }

    private static boolean lacksTail(RecordView record) {
        return record.tail == null && !record.hasPayload();
    }

    protected final Object tailOf(RecordView record) {
        Object tail = record.tail;
        if (tail == null) {
            try {
                tail = decodeTail(record);
            } catch (References.Released released) {
                tail = RELEASED;
            }
            record.tail = tailBytes(record.end - record.keyEnd, 0) <= LARGEST_KEPT_TAIL ? tail : null;
        }
        return tail;
    }
}
