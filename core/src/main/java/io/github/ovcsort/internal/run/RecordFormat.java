package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.Row;

/**
 * How sorted records are stored, in pages and in runs alike. {@link Cursor} reads them back.
 *
 * <pre>
 * record        = offset suffixLength payloadLength suffix payload
 * offset        = varint   whole units that the key shares with the key before it
 * suffixLength  = varint   0 if the two keys are equal
 * payloadLength = varint   0 if the key alone rebuilds the element
 * </pre>
 *
 * <p>The offset and the first unit of the suffix are the record's code, so a merge gets it without comparing.
 */
final class RecordFormat {
    static final int SHORT_HEADER = 3;
    static final int MAX_HEADER = 13;

    private RecordFormat() {}

    /** An upper bound on what {@link #put} writes. */
    static int bound(Row row, int offset) {
        return MAX_HEADER + row.end - row.suffixStart(offset);
    }

    /** Writes a record and returns the position after it. */
    static int put(Row row, int offset, byte[] target, int at) {
        int from = row.suffixStart(offset);
        int body = putHeader(row, offset, target, at);
        System.arraycopy(row.bytes, from, target, body, row.end - from);
        return body + row.end - from;
    }

    /** Writes what comes before the suffix and returns the position after it. */
    static int putHeader(Row row, int offset, byte[] target, int at) {
        int shared = offset == Codes.SAME ? 0 : offset;
        int suffix = row.keyEnd - row.suffixStart(offset);
        int payload = row.end - row.keyEnd;
        if ((shared | suffix | payload) < 0x80) {
            Bytes.putInt(target, at, shared << 24 | suffix << 16 | payload << 8);
            return at + SHORT_HEADER;
        }
        at = Bytes.putVarLong(target, at, shared);
        at = Bytes.putVarLong(target, at, suffix);
        return Bytes.putVarLong(target, at, payload);
    }
}
