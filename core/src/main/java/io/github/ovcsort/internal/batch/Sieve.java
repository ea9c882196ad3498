package io.github.ovcsort.internal.batch;

import io.github.ovcsort.internal.tree.Row;
import org.jspecify.annotations.Nullable;

/**
 * Looks up the latest records of a batch together, and keeps the first of each key. A lookup waits for memory three
 * times in a row; taken a step at a time for a whole group, those waits overlap.
 */
public final class Sieve {
    static final int GROUP = 32;

    private final DedupTable table;
    private final int[] hashes = new int[GROUP];
    private final Row row = new Row();
    private @Nullable Batch batch;
    private int waiting;

    @SuppressWarnings("UnusedVariable") // Written so that the compiler keeps the loads that fetch a group.
    private int touched;

    public Sieve(DedupTable table) {
        this.table = table;
    }

    /** Notes that the record just added to a batch has not been looked up. It must be, before a page is added. */
    public void defer(Batch batch) {
        if (this.batch != batch) {
            this.batch = batch;
        }
        waiting++;
    }

    /** Leaves the waiting records as they are. Their duplicates will meet in the trees. */
    public void forget() {
        batch = null;
        waiting = 0;
    }

    /** Drops the waiting records whose keys the table has, and enters the others. False if the table is now full. */
    public boolean sift() {
        Batch batch = this.batch;
        if (batch == null) {
            return true;
        }
        int end = batch.count();
        int from = end - waiting;
        forget();
        batch.rewindTo(from);
        boolean hasRoom = true;
        for (; from < end; from += GROUP) {
            int count = Math.min(GROUP, end - from);
            fetch(batch.entries, from, count);
            hasRoom &= siftGroup(batch, from, count);
        }
        batch.endPageIfNearlyFull();
        return hasRoom;
    }

    private void fetch(Entries entries, int from, int count) {
        for (int i = 0; i < count; i++) {
            entries.view(from + i, row);
            hashes[i] = table.hashOf(row);
        }
        touched = table.touch(hashes, count);
    }

    private boolean siftGroup(Batch batch, int from, int count) {
        boolean hasRoom = true;
        for (int i = 0; i < count; i++) {
            batch.entries.view(from + i, row);
            if (table.find(row, hashes[i]) == DedupTable.ABSENT) {
                int record = batch.add(row, row.end - row.keyStart);
                hasRoom = hasRoom && table.makeRoom();
                if (hasRoom) {
                    table.enter(batch, record, false);
                }
            }
        }
        return hasRoom;
    }
}
