package io.github.ovcsort.internal.batch;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.memory.Page;
import io.github.ovcsort.internal.run.PageWriter;
import io.github.ovcsort.internal.run.Piece;
import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;
import java.util.Arrays;

/**
 * Records in the order of their arrival. A batch claims what sorting them will take as well, so that its sort never
 * waits for memory.
 *
 * <pre>
 * entry = keyLength payloadLength room key payload spare     three ints; room covers the last three
 * </pre>
 */
public final class Batch {
    /** Keeps each of the sort's arrays under 512 KiB, from where G1 treats an array specially. */
    static final int MAX_RECORDS = 60_000;

    static final int HEADER = 3 * Integer.BYTES;

    /** A record's address, with room to grow, and its two entries in the radix sort. */
    private static final int INDEX_BYTES = 24;

    /** An estimate of a decoded element: this many times its payload, and this much more. */
    private static final int TAIL_FACTOR = 3;

    private static final int TAIL_BYTES = 64;

    private static final int POSITION_BITS = Integer.numberOfTrailingZeros(Layout.MAX_PAGE_SIZE);
    private static final int REMOVED = -1;

    private final Claim claim;
    private final Tails tails;
    private final int pageSize;

    private Page[] pages = new Page[16];
    private int pageCount;
    private int[] addresses = new int[128];
    private int count;

    private long allowance;
    private long pagesCost;
    private long indexCost;

    public Batch(Budget budget, int pageSize, Tails tails) {
        this.claim = budget.newClaim();
        this.pageSize = pageSize;
        this.tails = tails;
    }

    /** About what each record of this size adds to a batch's claim. */
    public static long claimFor(int recordBytes) {
        long entry = HEADER + (long) recordBytes;
        return entry + PageWriter.bound(entry) + INDEX_BYTES;
    }

    public int count() {
        return count;
    }

    public boolean isFull() {
        return count == MAX_RECORDS;
    }

    /** The bytes claimed. */
    public long allowance() {
        return allowance;
    }

    /** The part of the allowance that no record has used. */
    public long spare() {
        return allowance - cost(pagesCost);
    }

    /** Claims between so many more bytes, and says whether it got any. */
    public boolean tryGrow(long least, long most) {
        long added = claim.tryAdd(least, most);
        allowance += added;
        return added > 0;
    }

    /** The same, when the sort holds no other records and its minimum is sure to hold {@code least}. */
    public void insistOn(long least, long most) {
        allowance += claim.insist(least, most);
    }

    /** How many more bytes must be claimed before this record can be added; zero or less if none. */
    public long shortfall(Row row, int room) {
        long pageCost = fitsLastPage(room) ? 0 : Math.max(pageSize, HEADER + room) + Page.OVERHEAD;
        return cost(pagesCost + pageCost) + indexCostOf(row) - allowance;
    }

    private long cost(long ofPages) {
        return ofPages + PageWriter.bound(ofPages) + pageSize + Page.OVERHEAD + indexCost;
    }

    private long indexCostOf(Row row) {
        boolean decoded = count > 0 && tails.exist();
        return INDEX_BYTES + (decoded ? TAIL_BYTES + TAIL_FACTOR * (long) (row.end - row.keyEnd) : 0);
    }

    private boolean fitsLastPage(int room) {
        return pageCount > 0 && pages[pageCount - 1].room() >= HEADER + room;
    }

    /** Copies a record into a space of {@code room} bytes, and returns its number. */
    public int add(Row row, int room) {
        if (!fitsLastPage(room)) {
            addPage(Math.max(pageSize, HEADER + room));
        }
        if (count == addresses.length) {
            addresses = Arrays.copyOf(addresses, Math.min(MAX_RECORDS, 2 * count));
        }
        Page page = pages[pageCount - 1];
        Bytes.putInt(page.bytes, page.end + 2 * Integer.BYTES, room);
        put(row, page.bytes, page.end);
        indexCost += indexCostOf(row);
        addresses[count] = (pageCount - 1) << POSITION_BITS | page.end;
        page.end += HEADER + room;
        return count++;
    }

    private void addPage(int capacity) {
        if (pageCount == pages.length) {
            pages = Arrays.copyOf(pages, 2 * pageCount);
        }
        pages[pageCount] = claim.newPage(capacity);
        // A reused page lies in another core's cache, and the intake's lock would wait for each line in turn.
        Arrays.fill(pages[pageCount].bytes, (byte) 0);
        pagesCost += pages[pageCount++].cost();
    }

    private static void put(Row row, byte[] target, int at) {
        Bytes.putInt(target, at, row.keyEnd - row.keyStart);
        Bytes.putInt(target, at + Integer.BYTES, row.end - row.keyEnd);
        System.arraycopy(row.bytes, row.keyStart, target, at + HEADER, row.end - row.keyStart);
    }

    /** Points a row at a record. */
    void view(int record, Row row) {
        byte[] bytes = bytesOf(record);
        int at = positionOf(record);
        int keyEnd = at + HEADER + Bytes.getInt(bytes, at);
        row.moveTo(bytes, at + HEADER, keyEnd, keyEnd + Bytes.getInt(bytes, at + Integer.BYTES));
    }

    byte[] bytesOf(int record) {
        return pages[addresses[record] >>> POSITION_BITS].bytes;
    }

    /** Where a record's entry starts. It starts with the length of the key. */
    int positionOf(int record) {
        return addresses[record] & (Layout.MAX_PAGE_SIZE - 1);
    }

    /** Overwrites a record with one of the same key, if that fits its room. */
    boolean overwrite(int record, Row row) {
        byte[] bytes = bytesOf(record);
        int at = positionOf(record);
        boolean fits = row.end - row.keyStart <= Bytes.getInt(bytes, at + 2 * Integer.BYTES);
        if (fits) {
            put(row, bytes, at);
        }
        return fits;
    }

    /** Leaves a record out of the sort. Its key can still be read. */
    void remove(int record) {
        Bytes.putInt(bytesOf(record), positionOf(record) + Integer.BYTES, REMOVED);
    }

    boolean isRemoved(int record) {
        return Bytes.getInt(bytesOf(record), positionOf(record) + Integer.BYTES) == REMOVED;
    }

    /** Gives up the allowance that no record has used. */
    public void seal() {
        allowance = count == 0 ? 0 : cost(pagesCost);
        claim.keep(allowance);
    }

    /** Sorts the records into pages of their own, and frees the batch. */
    public Piece sort(long arrival) {
        claim.allocate(indexCost);
        PageWriter sorted = new PageWriter(claim, pageSize);
        new BatchSorter(this, tails).writeTo(sorted);
        for (int i = 0; i < pageCount; i++) {
            claim.recycle(pages[i]);
        }
        claim.allocate(-indexCost);
        return sorted.toPiece(arrival);
    }
}
