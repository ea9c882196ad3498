package io.github.ovcsort.internal.key;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import io.github.ovcsort.internal.bytes.Bytes;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;

/**
 * A signed number in one to nine bytes that keep its order. Leading bytes that only repeat the sign are left out, so
 * the bytes that tell numbers apart come early.
 *
 * <pre>
 * 01..08  a negative number: its low 8..1 bytes follow
 * 09..F6  -119..118, and nothing follows
 * F7..FE  a positive number: its low 1..8 bytes follow
 * </pre>
 */
final class OrderedLong {
    private static final int LOWEST_SMALL = 0x09;
    private static final int ZERO = 0x80;
    private static final int HIGHEST_SMALL = 0xF6;

    private OrderedLong() {}

    /** The form of a class whose values map one to one, and in order, to numbers. */
    static <K> KeyForm<K> form(Class<K> type, ToLongFunction<K> toLong, LongFunction<K> fromLong) {
        return KeyForm.twoWay(
                type,
                (value, sink) -> write(toLong.applyAsLong(value), sink),
                (source, end) -> fromLong.apply(read(source)));
    }

    static void write(long value, ByteSink sink) {
        if (value >= LOWEST_SMALL - ZERO && value <= HIGHEST_SMALL - ZERO) {
            sink.writeByte(ZERO + (int) value);
            return;
        }
        int length = Long.BYTES - Long.numberOfLeadingZeros(value < 0 ? ~value : value) / Byte.SIZE;
        byte[] bytes = sink.reserve(1L + length);
        int at = sink.size();
        bytes[at] = (byte) (value < 0 ? LOWEST_SMALL - length : HIGHEST_SMALL + length);
        Bytes.putLong(bytes, at + 1, value << (Long.SIZE - Byte.SIZE * length)); // What is too much lands in the slack.
        sink.setSize(at + 1 + length);
    }

    static long read(ByteSource source) {
        int head = source.readByte() & 0xFF;
        if (head >= LOWEST_SMALL && head <= HIGHEST_SMALL) {
            return (long) head - ZERO;
        }
        boolean negative = head < ZERO;
        int length = negative ? LOWEST_SMALL - head : head - HIGHEST_SMALL;
        long word = Bytes.getLong(source.array(), source.skip(length));
        int unused = Long.SIZE - Byte.SIZE * length;
        return negative ? ~(~word >>> unused) : word >>> unused;
    }

    static int readInt(ByteSource source) {
        return (int) read(source);
    }
}
