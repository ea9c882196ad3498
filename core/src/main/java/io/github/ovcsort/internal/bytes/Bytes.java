package io.github.ovcsort.internal.bytes;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Big-endian words in byte arrays, so that the unsigned order of the words is the order of the bytes. */
public final class Bytes {
    /** Spare bytes at the end of every array that holds records, so that a word can be read from any position. */
    public static final int SLACK = Long.BYTES;

    public static final int CACHE_LINE = 64;

    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private Bytes() {}

    public static int getInt(byte[] bytes, int at) {
        return (int) INTS.get(bytes, at);
    }

    public static void putInt(byte[] bytes, int at, int value) {
        INTS.set(bytes, at, value);
    }

    public static long getLong(byte[] bytes, int at) {
        return (long) LONGS.get(bytes, at);
    }

    public static void putLong(byte[] bytes, int at, long value) {
        LONGS.set(bytes, at, value);
    }

    /** Brings a range into the cache. The caller keeps the result, or the compiler would drop the loads. */
    public static int touch(byte[] bytes, int from, int to) {
        int sum = 0;
        for (int at = from; at < to; at += CACHE_LINE) {
            sum += bytes[at];
        }
        return sum;
    }

    /** Writes an unsigned value seven bits to a byte, low bits first, and returns the position after it. */
    public static int putVarLong(byte[] bytes, int at, long value) {
        while ((value & ~0x7FL) != 0) {
            bytes[at++] = (byte) (value | 0x80);
            value >>>= 7;
        }
        bytes[at] = (byte) value;
        return at + 1;
    }
}
