package io.github.ovcsort.internal.batch;

import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.memory.Page;
import io.github.ovcsort.internal.run.PageWriter;
import io.github.ovcsort.internal.run.Piece;
import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;

/**
 * Records in the order of their arrival. A batch claims what sorting them will take as well, so that its sort never
 * waits for memory.
 */
public final class Batch {
    /** A record's address, with room to grow, and its two entries in the radix sort. */
    private static final int INDEX_BYTES = 24;

    /** An estimate of a decoded element: this many times its payload, and this much more. */
    private static final int TAIL_FACTOR = 3;

    private static final int TAIL_BYTES = 64;

    /** A group worth sifting takes at least this part of a page. */
    private static final int GROUPS_IN_PAGE = 8;

    final Entries entries = new Entries();

    private final Claim claim;
    private final Tails tails;
    private final int pageSize;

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
        long entry = Entries.HEADER + (long) recordBytes;
        return entry + PageWriter.bound(entry) + INDEX_BYTES;
    }

    public int count() {
        return entries.count();
    }

    public boolean isFull() {
        return count() == Entries.MAX_RECORDS;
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
        long pageCost = entries.fits(room) ? 0 : Math.max(pageSize, Entries.HEADER + room) + Page.OVERHEAD;
        return cost(pagesCost + pageCost) + indexCostOf(row) - allowance;
    }

    private long cost(long ofPages) {
        return ofPages + PageWriter.bound(ofPages) + pageSize + Page.OVERHEAD + indexCost;
    }

    private long indexCostOf(Row row) {
        boolean decoded = count() > 0 && tails.exist();
        return INDEX_BYTES + (decoded ? TAIL_BYTES + TAIL_FACTOR * (long) (row.end - row.keyEnd) : 0);
    }

    /** Adds a record if that takes no new page and no more memory. */
    @SuppressWarnings("ShortCircuitBoolean")
    public boolean tryAdd(Row row) {
        int size = row.end - row.keyStart;
        long cost = indexCostOf(row);
        // One branch for all three, which the end of each page takes. A branch that is rarer costs a compilation.
        if (!(entries.fits(size) & !isFull() & cost <= spare())) {
            return false;
        }
        indexCost += cost;
        entries.add(row, size);
        return true;
    }

    /** Copies a record into a space of {@code room} bytes, and returns its number. */
    public int add(Row row, int room) {
        if (!entries.fits(room)) {
            Page page = claim.newPage(Math.max(pageSize, Entries.HEADER + room));
            entries.addPage(page);
            pagesCost += page.cost();
        }
        indexCost += indexCostOf(row);
        return entries.add(row, room);
    }

    /** See {@link Entries#rewindTo}. The records have no tails. */
    void rewindTo(int record) {
        indexCost -= (long) INDEX_BYTES * (count() - record);
        entries.rewindTo(record);
    }

    /** Sees to it that the next records come in a group worth sifting. */
    void endPageIfNearlyFull() {
        if (!entries.fits(pageSize / GROUPS_IN_PAGE)) {
            entries.endPage();
        }
    }

    /** Whether the last page has ended, and a new one would hold many records of this size. */
    public boolean needsPageFor(int size) {
        return size <= pageSize / GROUPS_IN_PAGE && !entries.fits(0);
    }

    /** Gives up the allowance that no record has used. */
    public void seal() {
        allowance = count() == 0 ? 0 : cost(pagesCost);
        claim.keep(allowance);
    }

    /** Sorts the records into pages of their own, and frees the batch. */
    public Piece sort(long arrival) {
        claim.allocate(indexCost);
        PageWriter sorted = new PageWriter(claim, pageSize);
        new BatchSorter(entries, tails.settled()).writeTo(sorted);
        for (int i = 0; i < entries.pageCount(); i++) {
            claim.recycle(new Page(entries.page(i)));
        }
        claim.allocate(-indexCost);
        return sorted.toPiece(arrival);
    }
}
