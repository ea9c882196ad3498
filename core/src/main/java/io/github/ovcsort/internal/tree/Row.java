package io.github.ovcsort.internal.tree;

import io.github.ovcsort.internal.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A movable view of one record: its key, then its payload.
 *
 * <p>The record may be stored without the prefix that it shares with the one before it. {@link #keyStart} is then where
 * the key would start, and the bytes before the record's offset are not its own. Nothing reads them, because a
 * record's offset only grows on its way through a tree.
 */
public class Row {
    protected static final byte[] NOTHING = new byte[Bytes.SLACK];

    public byte[] bytes = NOTHING;
    public int keyStart;
    public int keyEnd;
    public int end;

    /** Orders rows whose keys are equal. */
    public long arrival;

    /** Kept here by {@link Tails} until the view moves. */
    public @Nullable Object tail;

    public final void moveTo(byte[] bytes, int keyStart, int keyEnd, int end) {
        // Under G1, storing a reference in an old object costs a memory fence.
        if (this.bytes != bytes) {
            this.bytes = bytes;
        }
        this.keyStart = keyStart;
        this.keyEnd = keyEnd;
        this.end = end;
        this.tail = null;
    }

    /** Where the bytes start that this key does not share with one that it leaves at {@code offset}. */
    public final int suffixStart(int offset) {
        return offset == Codes.SAME ? keyEnd : keyStart + offset * Codes.UNIT;
    }
}
