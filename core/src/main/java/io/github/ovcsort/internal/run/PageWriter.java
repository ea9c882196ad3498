package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.bytes.Seam;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.memory.Page;
import io.github.ovcsort.internal.tree.Row;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes sorted records into a chain of pages. A page left under seven eighths full is cut down to size. */
public final class PageWriter implements RecordSink {
    private final Claim claim;
    private final int pageSize;

    private @Nullable Page first;
    private @Nullable Page last;
    private @Nullable Page open;
    private long records;
    private long size;

    public PageWriter(Claim claim, int pageSize) {
        this.claim = claim;
        this.pageSize = pageSize;
    }

    /** The most that it takes, beside the open page, to write in order what unsorted pages of this cost hold. */
    public static long bound(long unsortedCost) {
        return unsortedCost + unsortedCost / 4;
    }

    /** The most that writing this record adds to what is allocated. */
    long costOf(Row row, int offset) {
        int bound = RecordFormat.bound(row, offset);
        return open != null && open.room() >= bound ? 0 : Math.max(bound, pageSize) + pageSize + 2L * Page.OVERHEAD;
    }

    @Override
    public int write(Row row, int offset) {
        int bound = RecordFormat.bound(row, offset);
        if (open == null || open.room() < bound) {
            Seam.accept(writer -> writer.turnPage(bound), this);
        }
        Page page = Objects.requireNonNull(open);
        int start = page.end;
        page.end = RecordFormat.put(row, offset, page.bytes, start);
        records++;
        size += page.end - start;
        return page.end - start;
    }

    private void turnPage(int needed) {
        closePage();
        open = claim.newPage(Math.max(needed, pageSize));
    }

    private void closePage() {
        Page page = open;
        if (page == null) {
            return;
        }
        open = null;
        if (page.room() > page.capacity() / 8) {
            Page exact = claim.newPage(page.end);
            System.arraycopy(page.bytes, 0, exact.bytes, 0, page.end);
            exact.end = page.end;
            claim.recycle(page);
            page = exact;
        }
        if (last == null) {
            first = page;
        } else {
            last.next = page;
        }
        last = page;
    }

    /** Hands over the pages written so far, as a chain. */
    public @Nullable Page takePages() {
        closePage();
        Page pages = first;
        first = null;
        last = null;
        return pages;
    }

    /** Hands over everything as a piece, and gives up the rest of the claim. */
    public Piece toPiece(long arrival) {
        Piece piece = new Piece(takePages(), claim, records, size);
        piece.arrival = arrival;
        claim.keepAllocated();
        return piece;
    }
}
