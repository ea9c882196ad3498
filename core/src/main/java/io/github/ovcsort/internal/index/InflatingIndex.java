package io.github.ovcsort.internal.index;

import java.util.function.IntPredicate;

/**
 * A hash index from keys to record addresses that grows by any ratio, in one pass, without reading a key.
 *
 * <p>A slot holds an address and 32 bits of its key's hash. The home slot is the hash scaled to the capacity, so homes
 * rise with hashes at every capacity. Entries are kept in hash order, each at its home or else right after the entry
 * before it, and a short tail takes those pushed past the capacity.
 *
 * <pre>
 *  6 slots   . a b . c . | tail                a and b share home 1
 * 12 slots   . . a b . . . . c . . . | tail    their homes are now 2 and 3
 * </pre>
 */
public final class InflatingIndex {
    private static final int TAIL = 64;

    /** The most slots that an index can have. */
    public static final int MAX_CAPACITY = Integer.MAX_VALUE - TAIL;

    /** Pieces of 256 KiB, below the size that G1 treats specially. */
    private static final int PIECE_BITS = 15;

    private static final int PIECE_SLOTS = 1 << PIECE_BITS;
    private static final int ARRAY_OVERHEAD = 24;

    /** An entry is the hash, this bit and the address, from the top down. So no entry equals an empty slot. */
    private static final long OCCUPIED = 1L << 31;

    private static final long EMPTY = 0;

    /** The last slot is always empty, which ends every scan. */
    private long[][] pieces;

    private int capacity;
    private int size;

    public InflatingIndex(int capacity) {
        this.pieces = allocate(capacity);
        this.capacity = capacity;
    }

    /** The heap that an index takes. While it inflates, the old capacity and the new both count. */
    public static long bytesFor(int capacity) {
        long slots = (long) capacity + TAIL;
        return slots * Long.BYTES + (slots / PIECE_SLOTS + 3) * ARRAY_OVERHEAD;
    }

    public int size() {
        return size;
    }

    public int capacity() {
        return capacity;
    }

    /**
     * Whether the index must be inflated or replaced before the next insert. At the highest load, three quarters, a hit
     * takes 2.5 probes. Ask again after inflating: a small ratio may not be enough, and none parts equal hashes.
     */
    public boolean isCrowded() {
        return 4L * size >= 3L * capacity || isTailFull();
    }

    /**
     * Returns the slot of a key, or -1. A slot is good until the next insert or inflation.
     *
     * @param sameKey is given the address of each entry with this hash, until it accepts one
     */
    public int find(int hash, IntPredicate sameKey) {
        for (int slot = home(hash, capacity); ; slot++) {
            long entry = get(pieces, slot);
            if (sortsAfter(entry, hash)) {
                return -1;
            }
            if (hashOf(entry) == hash && sameKey.test(addressOf(entry))) {
                return slot;
            }
        }
    }

    /** Starts to fetch a hash's home slot, and returns a value that depends on it. */
    public int touch(int hash) {
        return (int) get(pieces, home(hash, capacity));
    }

    public int addressAt(int slot) {
        return addressOf(get(pieces, slot));
    }

    /** Points the entry that {@link #find} returned at another record with the same key. */
    public void setAddress(int slot, int address) {
        set(pieces, slot, entry(hashOf(get(pieces, slot)), address));
    }

    /** Adds an entry for a key that is not in the index. It always succeeds unless the index is crowded. */
    public void insert(int hash, int address) {
        if (isTailFull()) {
            throw new IllegalStateException("The index is crowded: " + size + " entries in " + capacity + " slots");
        }
        long carried = entry(hash, address);
        int slot = home(hash, capacity);
        while (!sortsAfter(get(pieces, slot), hash)) {
            slot++;
        }
        // Each entry from here to the next empty slot moves up by one.
        for (; carried != EMPTY; slot++) {
            long displaced = get(pieces, slot);
            set(pieces, slot, carried);
            carried = displaced;
        }
        size++;
    }

    /**
     * Grows to a new capacity. No home comes nearer to the end of the table, so the tail that was long enough before is
     * long enough after.
     */
    public void inflate(int newCapacity) {
        if (newCapacity < capacity) {
            throw new IllegalArgumentException("An index cannot shrink, from " + capacity + " slots to " + newCapacity);
        }
        boolean moved = tryResize(newCapacity);
        assert moved;
    }

    /** Moves to any capacity, unless the entries would run past its tail. */
    public boolean tryResize(int newCapacity) {
        long[][] resized = allocate(newCapacity);
        int previous = -1;
        for (long[] piece : pieces) {
            for (long entry : piece) {
                if (entry != EMPTY) {
                    previous = Math.max(home(hashOf(entry), newCapacity), previous + 1);
                    if (previous == newCapacity + TAIL - 1) {
                        return false;
                    }
                    set(resized, previous, entry);
                }
            }
        }
        pieces = resized;
        capacity = newCapacity;
        return true;
    }

    /**
     * Removes the entries whose addresses are not wanted, in one pass. The others move back toward their homes.
     *
     * @param wanted is also asked about empty slots, as address 0, since a branch for them would be mispredicted
     */
    public void retain(IntPredicate wanted) {
        int free = 0;
        int kept = 0;
        for (long[] piece : pieces) {
            for (int i = 0; i < piece.length; i++) {
                long entry = piece[i];
                piece[i] = EMPTY;
                int keeps = (int) ((entry & OCCUPIED) >>> 31) & (wanted.test(addressOf(entry)) ? 1 : 0);
                // What is not kept becomes an empty entry, whose home is 0. It is written to a slot that is free.
                entry &= -keeps;
                free = Math.max(home(hashOf(entry), capacity), free);
                set(pieces, free, entry);
                free += keeps;
                kept += keeps;
            }
        }
        size = kept;
    }

    private boolean isTailFull() {
        return get(pieces, capacity + TAIL - 2) != EMPTY;
    }

    private static int home(int hash, int capacity) {
        return (int) ((Integer.toUnsignedLong(hash) * capacity) >>> 32);
    }

    private static boolean sortsAfter(long entry, int hash) {
        return entry == EMPTY || entry >>> 32 > Integer.toUnsignedLong(hash);
    }

    private static long entry(int hash, int address) {
        if (address < 0) {
            throw new IllegalArgumentException("An address cannot be negative: " + address);
        }
        return ((long) hash << 32) | OCCUPIED | address;
    }

    private static int hashOf(long entry) {
        return (int) (entry >>> 32);
    }

    private static int addressOf(long entry) {
        return (int) entry & Integer.MAX_VALUE;
    }

    private static long get(long[][] pieces, int slot) {
        return pieces[slot >>> PIECE_BITS][slot & (PIECE_SLOTS - 1)];
    }

    private static void set(long[][] pieces, int slot, long entry) {
        pieces[slot >>> PIECE_BITS][slot & (PIECE_SLOTS - 1)] = entry;
    }

    private static long[][] allocate(int capacity) {
        if (capacity < 1 || capacity > MAX_CAPACITY) {
            throw new IllegalArgumentException("An index has from 1 to " + MAX_CAPACITY + " slots, not " + capacity);
        }
        int slots = capacity + TAIL;
        long[][] pieces = new long[(slots - 1) / PIECE_SLOTS + 1][];
        for (int piece = 0; piece < pieces.length; piece++) {
            pieces[piece] = new long[Math.min(PIECE_SLOTS, slots - piece * PIECE_SLOTS)];
        }
        return pieces;
    }
}
