package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.tree.Row;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A key that so many records have reached that nothing beyond it can be within the limit. */
final class CutOff<T> {
    /** A prefix of the key decides nearly as much as the whole, and needs no place in the budget. */
    private static final int LONGEST_KEY = Sizes.KIB;

    private final Transcoder<T> transcoder;
    private final boolean equalKeysCount;
    private final byte[] key;
    private final boolean whole;
    private final @Nullable Object tail;

    /** @param equalKeysCount whether a later record with this very key can still change the result */
    CutOff(Row row, Transcoder<T> transcoder, boolean equalKeysCount) {
        this.transcoder = transcoder;
        this.equalKeysCount = equalKeysCount;
        this.key = Arrays.copyOfRange(row.bytes, row.keyStart, Math.min(row.keyEnd, row.keyStart + LONGEST_KEY));
        this.tail = transcoder.exist() && transcoder.keepsTailOf(row) ? transcoder.of(row) : null;
        this.whole = key.length == row.keyEnd - row.keyStart && (tail != null || !transcoder.exist());
    }

    /** Whether an element that arrives now, with this key, cannot be in the result. */
    boolean excludes(T element, Row row) {
        int order = Arrays.compareUnsigned(row.bytes, 0, Math.min(row.keyEnd, key.length), key, 0, key.length);
        if (order != 0 || !whole) {
            return order > 0;
        }
        order = tail == null ? 0 : transcoder.compare(transcoder.tailOf(element), tail);
        return order > 0 || (order == 0 && !equalKeysCount);
    }
}
