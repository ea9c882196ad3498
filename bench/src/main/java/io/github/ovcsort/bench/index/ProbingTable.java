package io.github.ovcsort.bench.index;

import java.util.function.IntUnaryOperator;

/** The baseline: linear probing that wraps round, with the same slots and homes as the inflating index. */
final class ProbingTable {
    private static final long OCCUPIED = 1L << 31;
    private static final long EMPTY = 0;

    private long[] slots;

    ProbingTable(int capacity) {
        slots = new long[capacity];
    }

    void insert(int hash, int address) {
        int slot = home(hash);
        while (slots[slot] != EMPTY) {
            slot = after(slot);
        }
        slots[slot] = entry(hash, address);
    }

    boolean contains(int hash, int address) {
        for (int slot = home(hash); slots[slot] != EMPTY; slot = after(slot)) {
            if (slots[slot] == entry(hash, address)) {
                return true;
            }
        }
        return false;
    }

    /** Grows as a table that stores no hashes must: by reading every key and hashing it again. */
    void rehash(int capacity, IntUnaryOperator hashOfKeyAt) {
        for (long entry : replaceSlots(capacity)) {
            if (entry != EMPTY) {
                insert(hashOfKeyAt.applyAsInt(addressOf(entry)), addressOf(entry));
            }
        }
    }

    /** Grows by inserting every entry again under its stored hash. */
    void reinsert(int capacity) {
        for (long entry : replaceSlots(capacity)) {
            if (entry != EMPTY) {
                insert((int) (entry >>> 32), addressOf(entry));
            }
        }
    }

    private long[] replaceSlots(int capacity) {
        long[] old = slots;
        slots = new long[capacity];
        return old;
    }

    private int home(int hash) {
        return (int) ((Integer.toUnsignedLong(hash) * slots.length) >>> 32);
    }

    private int after(int slot) {
        return slot + 1 == slots.length ? 0 : slot + 1;
    }

    private static long entry(int hash, int address) {
        return ((long) hash << 32) | OCCUPIED | address;
    }

    private static int addressOf(long entry) {
        return (int) entry & Integer.MAX_VALUE;
    }
}
