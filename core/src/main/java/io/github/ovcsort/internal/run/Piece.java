package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.memory.Page;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;
import org.jspecify.annotations.Nullable;

/** Sorted records in a chain of pages: a batch, or a part of one. Pages go back to the budget as they drain. */
public final class Piece extends Cursor {
    private final Claim claim;
    private final long records;
    private final long size;

    private @Nullable Page page;
    private @Nullable Page nextPage;
    private boolean ownsPage;
    private boolean scanning;

    /** Where the record at the cursor starts. Only a scan keeps it. */
    private int recordStart;

    Piece(@Nullable Page first, Claim claim, long records, long size) {
        this.nextPage = first;
        this.claim = claim;
        this.records = records;
        this.size = size;
    }

    /** The number of records before any was read or split off. */
    public long records() {
        return records;
    }

    /** Their stored bytes. */
    public long size() {
        return size;
    }

    @Override
    protected boolean refill() {
        if (page != null && ownsPage) {
            claim.release(page);
        }
        page = nextPage;
        ownsPage = !scanning;
        recordStart = 0;
        if (page == null) {
            forgetBytes();
            return false;
        }
        nextPage = page.next;
        bytes = page.bytes;
        end = 0;
        available = page.end;
        return true;
    }

    @Override
    public void close() {
        while (refill()) {
            end = available;
        }
    }

    /** Whether a split has left this piece with nothing. */
    boolean isEmpty() {
        return page == null && nextPage == null;
    }

    /**
     * Splits off the records that are not below {@code last}, before any has been read, and adds them to a merge. The
     * page at the split stays with this piece, which is read later, in the next run.
     */
    void splitInto(Merge merge, Row last, Tails tails) {
        Piece upper = new Piece(nextPage, claim, 0, 0);
        upper.arrival = arrival;
        upper.scanning = true;
        long code = upper.skipBelow(last, tails);
        if (upper.page == null) {
            return;
        }
        upper.scanning = false;
        upper.ownsPage = upper.page == nextPage && upper.recordStart == 0;
        if (upper.ownsPage) {
            nextPage = null;
        } else {
            upper.page.end = upper.recordStart;
            upper.page.next = null;
        }
        merge.add(upper, code);
    }

    /** Moves to the first record that is not below {@code last}, and returns its code against {@code last}. */
    private long skipBelow(Row last, Tails tails) {
        // The record before the cursor is below last, and leaves it at this offset.
        int shared = 0;
        while (true) {
            recordStart = end;
            long code = advance();
            int offset = Codes.offsetOf(code);
            if (code == Codes.EMPTY || offset < shared) {
                return code;
            }
            boolean emptyKey = last.keyEnd == last.keyStart;
            if (offset == shared || emptyKey) {
                long order = code == Codes.DUPLICATE ? 0 : Codes.compare(this, last, offset);
                if (order > 0 || (order == 0 && tails.compareRows(this, last) >= 0)) {
                    return order > 0 ? order : Codes.DUPLICATE;
                }
                shared = order == 0 ? Codes.SAME : Codes.offsetOf(-order);
            }
        }
    }
}
