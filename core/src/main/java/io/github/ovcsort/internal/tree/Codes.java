package io.github.ovcsort.internal.tree;

import io.github.ovcsort.internal.bytes.Bytes;
import java.util.Arrays;

/**
 * Offset-value codes. The code of a key against a smaller one says at which unit it leaves that key, and with what.
 *
 * <pre>
 *  63  62        48 47                          0
 * | 0 | offset + 1 | complement of the unit there |
 * </pre>
 *
 * <p>Of two keys coded against the same key, the one with the larger code is the smaller. A unit is six bytes, counted
 * from the start of the key and padded with zeros; padding cannot make a tie, since no key is a prefix of another.
 */
public final class Codes {
    public static final int UNIT = 6;

    /** The code of no record. It loses every match. */
    public static final long EMPTY = 0;

    /** The code of a key against an equal one. It wins against every other code. */
    public static final long DUPLICATE = Long.MAX_VALUE;

    /** The offset of {@link #DUPLICATE}. */
    public static final int SAME = 0x7FFE;

    /** Keys that agree for this many units or more share one code, and their matches go on from here. */
    public static final int MAX_OFFSET = SAME - 1;

    private static final int UNIT_BITS = UNIT * Byte.SIZE;
    private static final long UNIT_MASK = (1L << UNIT_BITS) - 1;

    private Codes() {}

    public static int offsetOf(long code) {
        return (int) (code >>> UNIT_BITS) - 1;
    }

    /** The unit that starts at {@code at}, in a key that ends at {@code keyEnd}. */
    public static long unitAt(byte[] bytes, int at, int keyEnd) {
        long unit = Bytes.getLong(bytes, at) >>> (Long.SIZE - UNIT_BITS);
        int missing = at + UNIT - keyEnd;
        return missing > 0 ? unit & (-1L << (missing * Byte.SIZE)) : unit;
    }

    /** The code of a key that has {@code unit} at {@code offset}, against one that it first differs from there. */
    public static long of(int offset, long unit) {
        return offset < MAX_OFFSET ? (offset + 1L) << UNIT_BITS | (unit ^ UNIT_MASK) : (MAX_OFFSET + 1L) << UNIT_BITS;
    }

    /** The code of a whole key against one below all keys. The empty key has no other key beside it. */
    public static long first(Row row) {
        return row.keyStart == row.keyEnd ? DUPLICATE : of(0, unitAt(row.bytes, row.keyStart, row.keyEnd));
    }

    /**
     * Compares two keys that agree before unit {@code offset}.
     *
     * @return the code of the larger against the smaller, negated if {@code a} is the smaller; 0 if they are equal
     */
    public static long compare(Row a, Row b, int offset) {
        // Keys that agree up to the end of one are equal, so one length bounds the loop.
        for (int at = offset * UNIT; at < a.keyEnd - a.keyStart; at = offset * UNIT) {
            long left = unitAt(a.bytes, a.keyStart + at, a.keyEnd);
            long right = unitAt(b.bytes, b.keyStart + at, b.keyEnd);
            if (left != right) {
                return left < right ? -of(offset, right) : of(offset, left);
            }
            // Keys that agree in one more unit tend to agree in many, so the rest is searched in bulk.
            int agreed = Arrays.mismatch(a.bytes, a.keyStart + at, a.keyEnd, b.bytes, b.keyStart + at, b.keyEnd);
            if (agreed < 0) {
                break;
            }
            offset += Math.max(1, agreed / UNIT);
        }
        return 0;
    }

    /** Like {@link #compare}, for two keys that have the same code against a third. */
    public static long compareAfter(Row a, Row b, long code) {
        return code == DUPLICATE ? 0 : compare(a, b, Math.min(offsetOf(code) + 1, MAX_OFFSET));
    }
}
