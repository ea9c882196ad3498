package io.github.ovcsort.internal.batch;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.index.InflatingIndex;
import io.github.ovcsort.internal.index.KeyHash;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.memory.Reservation;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.RecordView;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Absorbs batches before they are sorted, and keeps one record for each key. A duplicate found here costs no sorting
 * and no spilling. One task at a time uses it, and gives it the batches in the order of their arrival.
 *
 * <p>When the table is full its records move on, as batches, and it starts again. If it had few hits, it first steps
 * aside for several times as many records as it saw.
 */
public final class DedupTable {
    /** A batch of the table's records, and the reservation that pays for it. */
    public record PaidBatch(Batch batch, Reservation reservation) {}

    private static final int ABSENT = -1;
    private static final int FIRST_CAPACITY = 64;
    private static final int RECORD_BITS = 17;
    private static final int MAX_BATCHES = 1 << (Integer.SIZE - 1 - RECORD_BITS);
    private static final int RARE_HITS = 8;
    private static final int FIRST_PAUSE = 8;
    private static final int LONGEST_PAUSE = 64;

    /** A lookup waits for memory three times in a row. Taken a step at a time for so many, those waits overlap. */
    private static final int GROUP = 32;

    /** A record that has outgrown its place once is given room to grow by half, up to this much. */
    private static final int MOST_GROWTH = 256;

    private final long seed = ThreadLocalRandom.current().nextLong();
    private final Collapse collapse;
    private final Budget budget;
    private final Reservation forIndex;

    /** Keeps room for sorting the largest batch, without which a full table could not be emptied. */
    private final Reservation sortingRoom;

    private final List<PaidBatch> batches = new ArrayList<>();
    private final int[] candidates = new int[GROUP];
    private final RecordView sought = new RecordView();
    private final RecordView found = new RecordView();
    private final IntPredicate hasSoughtKey = this::hasSoughtKey;
    private InflatingIndex index = new InflatingIndex(FIRST_CAPACITY);
    private long bytes;
    private long lookups;
    private long hits;
    private long recordsToSkip;
    private int pause = FIRST_PAUSE;

    @SuppressWarnings("UnusedVariable") // Written so that the compiler keeps the loads that fetch a group.
    private int touched;

    public DedupTable(Collapse collapse, Budget budget) {
        this.collapse = collapse;
        this.budget = budget;
        this.forIndex = budget.newReservation();
        this.sortingRoom = budget.newReservation();
    }

    /** Whether batches should go through the table now. */
    public boolean isOn() {
        return recordsToSkip == 0;
    }

    public boolean isEmpty() {
        return batches.isEmpty();
    }

    /** Counts a batch that went past the table. */
    public void skipped(int records) {
        recordsToSkip = Math.max(0, recordsToSkip - records);
    }

    /** The hashes of a batch's keys. Any task may work them out, at any time. */
    public int[] hashesOf(Batch batch) {
        int[] hashes = new int[batch.count()];
        byte[] keys = batch.sink().array();
        for (int record = 0; record < hashes.length; record++) {
            hashes[record] = KeyHash.hash(seed, keys, batch.startOf(record), batch.keyEndOf(record));
        }
        return hashes;
    }

    /** Takes a batch's records out of it. It returns false if the table is full, and some are left. */
    public boolean absorb(Batch batch, int[] hashes, MemoryPlan plan) {
        for (int from = 0; from < hashes.length; from += GROUP) {
            int to = Math.min(hashes.length, from + GROUP);
            fetch(hashes, from, to);
            if (!absorb(batch, hashes, from, to, plan)) {
                return false;
            }
        }
        return true;
    }

    private void fetch(int[] hashes, int from, int to) {
        int sum = 0;
        for (int i = from; i < to; i++) {
            sum += index.touch(hashes[i]);
        }
        for (int i = from; i < to; i++) {
            int slot = index.find(hashes[i], address -> true);
            candidates[i - from] = slot == ABSENT ? ABSENT : index.addressAt(slot);
        }
        for (int i = 0; i < to - from; i++) {
            if (candidates[i] != ABSENT) {
                Batch batch = batchOf(candidates[i]);
                byte[] keys = batch.sink().array();
                sum += keys[batch.startOf(recordOf(candidates[i]))] + keys[batch.keyEndOf(recordOf(candidates[i]))];
            }
        }
        touched = sum;
    }

    private boolean absorb(Batch batch, int[] hashes, int from, int to, MemoryPlan plan) {
        for (int record = from; record < to; record++) {
            batch.view(record, sought);
            int slot = index.find(hashes[record], hasSoughtKey);
            if (!(slot == ABSENT ? enter(hashes[record], plan) : collapseInto(slot, plan))) {
                return false;
            }
            batch.remove(record);
            lookups++;
            hits += slot == ABSENT ? 0 : 1;
        }
        return true;
    }

    private boolean hasSoughtKey(int address) {
        batchOf(address).view(recordOf(address), found);
        return found.hasKeyOf(sought);
    }

    private boolean enter(int hash, MemoryPlan plan) {
        int address = makeRoomInIndex() ? store(sought, 0, plan) : ABSENT;
        if (address != ABSENT) {
            index.insert(hash, address);
        }
        return address != ABSENT;
    }

    private boolean collapseInto(int slot, MemoryPlan plan) {
        RecordView survivor = collapse.apply(found, sought);
        int old = index.addressAt(slot);
        if (survivor == found || batchOf(old).overwrite(recordOf(old), survivor)) {
            return true;
        }
        int address = store(survivor, Math.min(MOST_GROWTH, survivor.length() / 2), plan);
        if (address != ABSENT) {
            batchOf(old).remove(recordOf(old));
            index.setAddress(slot, address);
        }
        return address != ABSENT;
    }

    /** Copies a record to the table, and returns its address, if there is room. */
    private int store(RecordView record, int spare, MemoryPlan plan) {
        PaidBatch last = batches.isEmpty() ? null : batches.get(batches.size() - 1);
        int size = record.length() + spare;
        if (last == null || last.batch().isFull() || last.batch().sink().room() < size) {
            last = addBatch(size, plan);
        }
        if (last == null) {
            return ABSENT;
        }
        Batch batch = last.batch();
        batch.add(record);
        batch.sink().setSize(batch.sink().size() + spare);
        return (batches.size() - 1) << RECORD_BITS | (batch.count() - 1);
    }

    /** The batches grow with the table, so that a few keys take little. */
    private @Nullable PaidBatch addBatch(int firstRecord, MemoryPlan plan) {
        int capacity =
                (int) Math.max(firstRecord, Math.min(plan.batchBytes(), Math.max(bytes, MemoryPlan.MIN_IO_SIZE)));
        // The bounds of the records take at most half as much as a full batch.
        long cost = capacity + capacity / 2L;
        Reservation reservation = budget.newReservation();
        if (batches.size() == MAX_BATCHES
                || bytes + cost > plan.tableBytes()
                || !sortingRoom.tryResize(Math.max(sortingRoom.bytes(), cost))
                || !reservation.tryResize(cost)) {
            sortingRoom.tryResize(batches.isEmpty() ? 0 : sortingRoom.bytes());
            return null;
        }
        if (!batches.isEmpty()) {
            PaidBatch full = batches.get(batches.size() - 1);
            bytes -= full.reservation().bytes();
            full.reservation().tryResize(full.batch().footprint());
            bytes += full.reservation().bytes();
        }
        Batch batch = new Batch(new ByteSink(), capacity);
        batch.sink().resize(capacity);
        bytes += cost;
        batches.add(new PaidBatch(batch, reservation));
        return batches.get(batches.size() - 1);
    }

    /** Makes room for one more key, inflating the index by as much of a doubling as the budget has left. */
    private boolean makeRoomInIndex() {
        while (index.isCrowded()) {
            if (index.capacity() > InflatingIndex.MAX_CAPACITY / 2) {
                return false;
            }
            int capacity = 2 * index.capacity();
            // Both tables exist while the entries move.
            while (!forIndex.tryResize(InflatingIndex.bytesFor(index.capacity()) + InflatingIndex.bytesFor(capacity))) {
                capacity -= index.capacity() / 4;
                if (capacity < index.capacity() + index.capacity() / 4) {
                    return false;
                }
            }
            index.inflate(capacity);
            forIndex.tryResize(InflatingIndex.bytesFor(capacity));
        }
        return true;
    }

    /** Hands over the records, which have no key twice, and starts again. */
    public List<PaidBatch> takeAll() {
        List<PaidBatch> taken = List.copyOf(batches);
        boolean useful = hits * RARE_HITS >= lookups;
        recordsToSkip = useful ? 0 : pause * lookups;
        pause = useful ? FIRST_PAUSE : Math.min(LONGEST_PAUSE, 2 * pause);
        lookups = 0;
        hits = 0;
        bytes = 0;
        batches.clear();
        found.moveTo(new byte[0], 0, 0, 0);
        sought.moveTo(found.bytes, 0, 0, 0);
        index = new InflatingIndex(FIRST_CAPACITY);
        forIndex.release();
        sortingRoom.release();
        return taken;
    }

    private Batch batchOf(int address) {
        return batches.get(address >>> RECORD_BITS).batch();
    }

    private static int recordOf(int address) {
        return address & ((1 << RECORD_BITS) - 1);
    }
}
