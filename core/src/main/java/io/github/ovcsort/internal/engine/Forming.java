package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.run.Funnel;
import io.github.ovcsort.internal.run.MemoryRun;
import io.github.ovcsort.internal.run.Piece;
import io.github.ovcsort.internal.run.RunFormer;
import io.github.ovcsort.internal.run.Runs;
import org.jspecify.annotations.Nullable;

/**
 * Takes sorted batches, and decides when records have to leave memory. Until the first spill that is only when the
 * supply is stuck. From then on it keeps room for one batch free, so that writing overlaps with the intake.
 */
final class Forming implements Phase {
    /** Compacting copies all that is held, so it waits until this part of that is new. */
    private static final int NEW_PARTS = 16;

    private final Round round;
    private final Budget budget;
    private final Runs runs;
    private final Supply supply;
    private final RunFormer former;

    private boolean spilled;
    private long heldRecords;
    private long heldBytes;
    private long newBytes;

    Forming(Round round, Supply supply) {
        this.round = round;
        this.budget = round.budget();
        this.runs = round.runs();
        this.supply = supply;
        this.former = new RunFormer(round.rules(), runs, supply::cutOffAt);
    }

    @Override
    public @Nullable Phase step() {
        runs.fitMemory();
        for (Piece piece = supply.nextPiece(former.isEmpty()); piece != null; piece = supply.nextPiece(false)) {
            hold(piece);
        }
        Layout layout = budget.layout();
        if (supply.isExhausted()) {
            return !spilled ? round.finish().apply(former.takeAll()) : flush(layout) ? this : new Merging(round);
        }
        boolean crowded = runs.list().size() >= layout.maxRuns();
        boolean compact = !spilled && isWorthCompacting(layout);
        boolean shrink = budget.mustShrink();
        supply.pause(crowded || compact);
        if (crowded || compact || shrink) {
            supply.handOn();
        }
        if ((crowded || compact) && !supply.isSettled()) {
            return null;
        }
        if (crowded) {
            return flush(layout) ? this : Merging.shortenList(round, this::resume);
        }
        if (compact) {
            return compact();
        }
        long missing = layout.batchClaim() - budget.free();
        boolean mustWrite = shrink || (spilled && missing > 0) || supply.isStuck();
        return mustWrite && write(Math.max(missing, layout.batchBytes() / 2)) ? this : null;
    }

    private void hold(Piece piece) {
        heldRecords += piece.records();
        heldBytes += piece.size();
        newBytes += piece.size();
        former.add(piece);
    }

    private boolean write(long bytes) {
        if (former.isEmpty()) {
            return false;
        }
        spilled = true;
        former.write(bytes);
        return true;
    }

    /** Takes a step toward holding nothing, and returns false when that is reached. */
    private boolean flush(Layout layout) {
        if (write(layout.batchBytes())) {
            return true;
        }
        former.endRun();
        return false;
    }

    /** Compacting needs a little free memory, since its input frees whole pages only; so it starts early. */
    private boolean isWorthCompacting(Layout layout) {
        long limit = round.rules().limit();
        boolean mayShrink = round.rules().collapse() != null || heldRecords > limit;
        return mayShrink
                && newBytes > 0
                && (heldRecords / 2 >= limit
                        || (newBytes * NEW_PARTS >= heldBytes && budget.free() < 2L * layout.batchClaim()));
    }

    /** Merges what is held within memory, to be rid of duplicates and of records beyond the limit without spilling. */
    private Phase compact() {
        MemoryRun run = new MemoryRun(budget, runs, Long.MAX_VALUE);
        return new Transfer(former.takeAll(), new Funnel(round.rules(), run, supply::cutOffAt), () -> {
            Piece survivors = run.finish();
            heldRecords = 0;
            heldBytes = 0;
            spilled = survivors == null;
            if (survivors != null) {
                hold(survivors);
            }
            newBytes = 0;
            return resume();
        });
    }

    private Phase resume() {
        supply.pause(false);
        return this;
    }
}
