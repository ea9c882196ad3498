package io.github.ovcsort.internal.key;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import io.github.ovcsort.internal.bytes.Bytes;

/**
 * Sequences of varying length, such as the characters of a text, in bytes that keep their order. Nearly all of ASCII
 * stands for itself, so most text is copied in bulk.
 *
 * <pre>
 * 00 | 01       the end, which is below every symbol. 00 warns the reader that some symbol is not itself
 * 02 xx         0..2
 * 03..7F        itself
 * 80..BF xx     up to 3FFF
 * C0..D0 xx xx  up to 10FFFF
 * </pre>
 */
final class Symbols {
    static final int END_OF_CODED = 0x00;
    static final int END = 0x01;
    static final int ESCAPE = 0x02;

    private static final int TWO_BYTES = 0x80;
    private static final int THREE_BYTES = 0xC0;
    private static final int LOWEST_OF_THREE_BYTES = 0x4000;

    private static final long HIGH_BITS = 0x8080_8080_8080_8080L;
    private static final long LOWEST_PLAIN = 0x0303_0303_0303_0303L;

    private Symbols() {}

    static void write(int symbol, ByteSink sink) {
        sink.setSize(put(symbol, sink.reserve(lengthOf(symbol)), sink.size()));
    }

    static int lengthOf(int symbol) {
        return symbol > ESCAPE && symbol < TWO_BYTES ? 1 : symbol < LOWEST_OF_THREE_BYTES ? 2 : 3;
    }

    /** Writes a symbol into room that is there, and returns the position after it. */
    static int put(int symbol, byte[] bytes, int at) {
        if (symbol <= ESCAPE) {
            bytes[at++] = ESCAPE;
        } else if (symbol >= LOWEST_OF_THREE_BYTES) {
            bytes[at++] = (byte) (THREE_BYTES | (symbol >> 16));
            bytes[at++] = (byte) (symbol >> 8);
        } else if (symbol >= TWO_BYTES) {
            bytes[at++] = (byte) (TWO_BYTES | (symbol >> 8));
        }
        bytes[at] = (byte) symbol;
        return at + 1;
    }

    static int read(ByteSource source) {
        int head = source.readByte() & 0xFF;
        if (head < TWO_BYTES) {
            return head == ESCAPE ? source.readByte() : head;
        }
        int symbol = ((head & 0x3F) << 8) | (source.readByte() & 0xFF);
        return head < THREE_BYTES ? symbol : (symbol << 8) | (source.readByte() & 0xFF);
    }

    /** Whether every byte of a range is above {@link #ESCAPE}. The array has slack after the range. */
    static boolean noneLow(byte[] bytes, int from, int to) {
        return noneMarked(bytes, from, to, 0);
    }

    /** Whether every byte of a range is a symbol that stands for itself. The array has slack after the range. */
    static boolean allPlain(byte[] bytes, int from, int to) {
        return noneMarked(bytes, from, to, HIGH_BITS);
    }

    /** Reads eight bytes at a time. Subtracting sets a high bit that was clear only if some byte is too low. */
    private static boolean noneMarked(byte[] bytes, int from, int to, long forbiddenBits) {
        long marks = 0;
        int at = from;
        for (; at < to - Long.BYTES; at += Long.BYTES) {
            marks |= marksOf(Bytes.getLong(bytes, at), forbiddenBits);
        }
        if (at < to) {
            int unused = Byte.SIZE * (at + Long.BYTES - to);
            marks |= marksOf(Bytes.getLong(bytes, at) >>> unused, forbiddenBits) << unused;
        }
        return (marks & HIGH_BITS) == 0;
    }

    private static long marksOf(long word, long forbiddenBits) {
        return ((word - LOWEST_PLAIN) & ~word) | (word & forbiddenBits);
    }
}
