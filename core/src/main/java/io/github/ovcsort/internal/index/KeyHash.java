package io.github.ovcsort.internal.index;

import io.github.ovcsort.internal.bytes.Bytes;

/**
 * A seeded hash of key bytes, which takes 16 bytes to a multiplication.
 *
 * <p>A value that depends on the seed is added to both factors of every multiplication. So without the seed no input can
 * zero a factor, swap the two or cancel an earlier difference, which is how collisions for all seeds are made against
 * hashes with fixed constants. Exclusive or in place of the addition would let an input negate a factor, and the folded
 * product hardly notices a sign. It is not a cryptographic hash.
 */
public final class KeyHash {
    /** 2^64 divided by the golden ratio. */
    private static final long GOLDEN = 0x9E3779B97F4A7C15L;

    private KeyHash() {}

    /** The array must have {@link Bytes#SLACK} bytes after {@code to}. What they hold does not matter. */
    public static int hash(long seed, byte[] bytes, int from, int to) {
        long offset = mix(seed + GOLDEN);
        long state = mix(offset + GOLDEN);
        int at = from;
        for (; to - at >= 2 * Long.BYTES; at += 2 * Long.BYTES) {
            state = fold(Bytes.getLong(bytes, at) + offset, Bytes.getLong(bytes, at + Long.BYTES) + state);
        }
        long first = 0;
        if (to - at >= Long.BYTES) {
            first = Bytes.getLong(bytes, at);
            at += Long.BYTES;
        }
        long last = Bytes.getLong(bytes, at) & ~(-1L >>> (Byte.SIZE * (to - at)));
        state = fold(first + offset, last + state);
        // The length tells trailing zeros from padding.
        return (int) (mix(state + (to - from)) >>> 32);
    }

    /** The two halves of the 128-bit product, laid over each other. */
    private static long fold(long a, long b) {
        return Math.multiplyHigh(a, b) ^ (a * b);
    }

    /** SplitMix64's finalizer: one to one, and every bit of the input reaches every bit of the result. */
    private static long mix(long value) {
        value = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
        value = (value ^ (value >>> 27)) * 0x94D049BB133111EBL;
        return value ^ (value >>> 31);
    }
}
