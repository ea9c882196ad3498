package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.batch.Batch;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.run.Cursor;
import io.github.ovcsort.internal.run.Funnel;
import io.github.ovcsort.internal.run.MemoryRun;
import io.github.ovcsort.internal.run.Merge;
import io.github.ovcsort.internal.run.Piece;
import io.github.ovcsort.internal.run.Rules;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;
import org.jspecify.annotations.Nullable;

/** The supply of a second round: the survivors of the first, with their arrival numbers as their keys. */
final class Survivors implements Supply {
    private final Budget budget;
    private final Cursor cursor;
    private final Row row = new Row();

    private boolean exhausted;
    private boolean paused;
    private long batches;

    private Survivors(Budget budget, Cursor cursor) {
        this.budget = budget;
        this.cursor = cursor;
        advance();
    }

    /**
     * Collects the first round's last merge in one run, and starts the second round on that. The run stays in memory
     * only if it leaves as much again for sorting it.
     */
    static Phase sortByArrival(Merge merge, Rules firstRules, Round second) {
        Budget budget = second.budget();
        Layout layout = budget.layout();
        long room = layout.memory() - 2 * Layout.reserve(Math.max(0, budget.largestRecord()));
        MemoryRun run = new MemoryRun(budget, second.runs(), room / 2);
        return new Transfer(merge, new Funnel(firstRules, run), () -> {
            Cursor cursor = run.finish();
            if (cursor == null) {
                // The reader's largest record takes the place in the reserve that encoding no longer needs.
                Claim buffer = budget.newClaim();
                buffer.tryAdd(1, layout.ioSize());
                cursor = second.runs().open(0, 1, buffer).get(0);
            }
            return new Forming(second, new Survivors(budget, cursor));
        });
    }

    private void advance() {
        exhausted = cursor.advance() == Codes.EMPTY;
        row.moveTo(cursor.bytes, cursor.keyEnd, cursor.keyEnd + Transcoder.ARRIVAL_BYTES, cursor.end);
    }

    @Override
    public @Nullable Piece nextPiece(boolean nothingHeld) {
        if (exhausted || paused) {
            return null;
        }
        Layout layout = budget.layout();
        Batch batch = new Batch(budget, layout.pageSize(), Tails.NONE);
        long needed = batch.shortfall(row, row.end - row.keyStart);
        long wanted = Math.max(needed, layout.batchClaim());
        if (nothingHeld) {
            batch.insistOn(needed, wanted);
        } else if (!batch.tryGrow(Math.max(needed, wanted / 4), wanted)) {
            return null;
        }
        while (!exhausted && !batch.isFull() && batch.shortfall(row, row.end - row.keyStart) <= 0) {
            batch.add(row, row.end - row.keyStart);
            advance();
        }
        return batch.sort(batches++);
    }

    @Override
    public boolean isSettled() {
        return true;
    }

    @Override
    public boolean isExhausted() {
        return exhausted;
    }

    @Override
    public boolean isStuck() {
        return true;
    }

    @Override
    public void pause(boolean paused) {
        this.paused = paused;
    }

    @Override
    public void handOn() {
        // A batch is sorted as soon as it is filled.
    }

    @Override
    public void cutOffAt(Row row) {
        // Survivors are bytes already, so dropping them early would save little.
    }
}
