package io.github.ovcsort.internal.batch;

import io.github.ovcsort.internal.index.InflatingIndex;
import io.github.ovcsort.internal.index.KeyHash;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.run.Rules.Collapse;
import io.github.ovcsort.internal.tree.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntPredicate;

/**
 * An index over batches that have not been sorted yet. A duplicate found here costs no sorting and no spilling.
 *
 * <p>When the table is full its batches are handed on, and it starts again. If it had few hits, it first steps aside
 * for several times as many records as it saw.
 */
public final class DedupTable {
    public static final int ABSENT = -1;

    private static final int FIRST_CAPACITY = 64;
    private static final int RECORD_BITS = 16;
    private static final int MAX_BATCHES = 1 << 15;
    private static final int RARE_HITS = 8;
    private static final int FIRST_PAUSE = 8;
    private static final int LONGEST_PAUSE = 64;

    private final long seed = ThreadLocalRandom.current().nextLong();
    private final Collapse collapse;
    private final Claim claim;
    private final List<Entries> batches = new ArrayList<>();
    private final int[] candidates = new int[Sieve.GROUP];
    private final Row found = new Row();
    private final IntPredicate hasKey = this::hasKey;

    private InflatingIndex index = new InflatingIndex(FIRST_CAPACITY);
    private Row sought = found;
    private int hash;

    private long lookups;
    private long hits;
    private long recordsToSkip;
    private int pause = FIRST_PAUSE;

    public DedupTable(Collapse collapse, Budget budget) {
        this.collapse = collapse;
        this.claim = budget.newClaim();
    }

    /** Whether records go through the table now. */
    public boolean isOn() {
        return recordsToSkip == 0;
    }

    /** Counts a batch that went past the table. It comes back only between batches, so it always starts empty. */
    public void skipped(int records) {
        recordsToSkip = Math.max(0, recordsToSkip - records);
    }

    /** The slot of the record with this row's key, or {@link #ABSENT}. */
    public int find(Row row) {
        return find(row, hashOf(row));
    }

    int hashOf(Row row) {
        return KeyHash.hash(seed, row.bytes, row.keyStart, row.keyEnd);
    }

    /** Starts to fetch what finding these hashes will read, and returns a value that depends on it. */
    int touch(int[] hashes, int count) {
        int sum = 0;
        for (int i = 0; i < count; i++) {
            sum += index.touch(hashes[i]);
        }
        for (int i = 0; i < count; i++) {
            int slot = index.find(hashes[i], address -> true);
            candidates[i] = slot == ABSENT ? ABSENT : index.addressAt(slot);
        }
        for (int i = 0; i < count; i++) {
            sum += candidates[i] == ABSENT ? 0 : batchOf(candidates[i]).touch(recordOf(candidates[i]));
        }
        return sum;
    }

    int find(Row row, int hash) {
        if (sought != row) {
            sought = row;
        }
        this.hash = hash;
        int slot = index.find(hash, hasKey);
        lookups++;
        hits += slot == ABSENT ? 0 : 1;
        return slot;
    }

    private boolean hasKey(int address) {
        batchOf(address).view(recordOf(address), found);
        return Arrays.equals(found.bytes, found.keyStart, found.keyEnd, sought.bytes, sought.keyStart, sought.keyEnd);
    }

    /** The record that stands for both the one just found and a later one. */
    public Row collapseWith(Row later) {
        return collapse.apply(found, later);
    }

    /** Overwrites the record in a slot, if the row fits there. */
    public boolean overwrite(int slot, Row row) {
        int address = index.addressAt(slot);
        return batchOf(address).overwrite(recordOf(address), row);
    }

    /** Drops the record in a slot. Another with its key must be {@link #enter entered} next. */
    public void remove(int slot) {
        int address = index.addressAt(slot);
        batchOf(address).remove(recordOf(address));
    }

    /** Makes room for one more key, inflating the index by as much of a doubling as the budget has left. */
    public boolean makeRoom() {
        if (batches.size() >= MAX_BATCHES - 1) {
            return false;
        }
        while (index.isCrowded()) {
            int capacity = 2 * index.capacity();
            // Both tables exist while the entries move.
            while (!claim.tryHold(InflatingIndex.bytesFor(index.capacity()) + InflatingIndex.bytesFor(capacity))) {
                capacity -= index.capacity() / 4;
                if (capacity < index.capacity() + index.capacity() / 4) {
                    return false;
                }
            }
            index.inflate(capacity);
            claim.tryHold(InflatingIndex.bytesFor(capacity));
        }
        return true;
    }

    /** Enters the record with the key last sought, which has just been added to a batch. */
    public void enter(Batch batch, int record, boolean replacesAnother) {
        if (batches.isEmpty() || batches.get(batches.size() - 1) != batch.entries) {
            batches.add(batch.entries);
        }
        int address = (batches.size() - 1) << RECORD_BITS | record;
        int slot = replacesAnother ? index.find(hash, hasKey) : ABSENT;
        if (slot == ABSENT) {
            index.insert(hash, address);
        } else {
            index.setAddress(slot, address);
        }
    }

    /** Forgets its batches, which are being handed on. */
    public void clear() {
        if (batches.isEmpty()) {
            return;
        }
        boolean useful = hits * RARE_HITS >= lookups;
        recordsToSkip = useful ? 0 : pause * lookups;
        pause = useful ? FIRST_PAUSE : Math.min(LONGEST_PAUSE, 2 * pause);
        lookups = 0;
        hits = 0;
        batches.clear();
        found.moveTo(new byte[0], 0, 0, 0);
        index = new InflatingIndex(FIRST_CAPACITY);
        claim.release();
    }

    private Entries batchOf(int address) {
        return batches.get(address >>> RECORD_BITS);
    }

    private static int recordOf(int address) {
        return address & ((1 << RECORD_BITS) - 1);
    }
}
