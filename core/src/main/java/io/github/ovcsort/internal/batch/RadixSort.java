package io.github.ovcsort.internal.batch;

import java.util.Arrays;

/**
 * Sorts longs by their upper 48 bits, taken as unsigned, most significant digit first. Those that tie keep their order.
 * Each digit starts at the highest bit in which its range differs, so text pays nothing for the bits that it never uses.
 */
final class RadixSort {
    static final int LOW_BITS = 16;

    private static final int DIGIT_BITS = 8;
    private static final int BUCKETS = 1 << DIGIT_BITS;
    private static final int INSERTION_LIMIT = 24;

    private final long[] values;
    private long[] scratch = new long[0];

    /** The ends of the buckets, for each level of the recursion. */
    private final int[][] endsByLevel = new int[(Long.SIZE - LOW_BITS) / DIGIT_BITS][];

    RadixSort(long[] values) {
        this.values = values;
    }

    void sort(int from, int to) {
        sort(from, to, 0);
    }

    private void sort(int from, int to, int level) {
        if (to - from <= INSERTION_LIMIT) {
            insertionSort(from, to);
            return;
        }
        long differing = 0;
        for (int i = from + 1; i < to; i++) {
            differing |= values[i] ^ values[from];
        }
        if (differing >>> LOW_BITS == 0) {
            return;
        }
        int shift = Math.max(LOW_BITS, Long.SIZE - Long.numberOfLeadingZeros(differing) - DIGIT_BITS);
        int[] ends = distribute(from, to, shift, level);
        if (shift > LOW_BITS) {
            for (int end : ends) {
                if (end - from > 1) {
                    sort(from, end, level + 1);
                }
                from = end;
            }
        }
    }

    private int[] distribute(int from, int to, int shift, int level) {
        if (endsByLevel[level] == null) {
            endsByLevel[level] = new int[BUCKETS];
        }
        if (scratch.length == 0) {
            scratch = new long[values.length];
        }
        int[] next = endsByLevel[level];
        Arrays.fill(next, 0);
        for (int i = from; i < to; i++) {
            next[digit(values[i], shift)]++;
        }
        for (int bucket = 0, start = from; bucket < BUCKETS; bucket++) {
            int size = next[bucket];
            next[bucket] = start;
            start += size;
        }
        for (int i = from; i < to; i++) {
            scratch[next[digit(values[i], shift)]++] = values[i];
        }
        System.arraycopy(scratch, from, values, from, to - from);
        return next;
    }

    private static int digit(long value, int shift) {
        return (int) (value >>> shift) & (BUCKETS - 1);
    }

    private void insertionSort(int from, int to) {
        for (int i = from + 1; i < to; i++) {
            long value = values[i];
            int at = i;
            for (; at > from && values[at - 1] >>> LOW_BITS > value >>> LOW_BITS; at--) {
                values[at] = values[at - 1];
            }
            values[at] = value;
        }
    }
}
