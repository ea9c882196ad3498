package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.tree.Row;
import org.jspecify.annotations.Nullable;

/** A run that is written to pages for as long as they can be had, and moves to disk when they cannot. */
public final class MemoryRun implements RecordSink {
    private final Budget budget;
    private final Runs runs;
    private final long maxBytes;
    private final Claim claim;
    private final PageWriter pages;

    private @Nullable RunWriter disk;

    public MemoryRun(Budget budget, Runs runs, long maxBytes) {
        this.budget = budget;
        this.runs = runs;
        this.maxBytes = maxBytes;
        this.claim = budget.newClaim();
        this.pages = new PageWriter(claim, budget.layout().pageSize());
    }

    @Override
    public int write(Row row, int offset) {
        if (disk == null && !afford(pages.costOf(row, offset))) {
            disk = runs.begin(0);
            disk.movePages(pages.takePages(), claim, budget.largestRecord());
            claim.release();
        }
        return disk == null ? pages.write(row, offset) : disk.write(row, offset);
    }

    private boolean afford(long cost) {
        long missing = cost == 0 ? 0 : cost - claim.unspent();
        return missing <= 0 || (claim.bytes() + missing <= maxBytes && claim.tryAdd(missing, missing) > 0);
    }

    /** Returns the records as a piece that arrived before any other, or null if they are now the last run on disk. */
    public @Nullable Piece finish() {
        if (disk == null) {
            return pages.toPiece(-1);
        }
        runs.finish();
        return null;
    }
}
