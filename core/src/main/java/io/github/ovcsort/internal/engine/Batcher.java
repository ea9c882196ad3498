package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.batch.Batch;
import io.github.ovcsort.internal.batch.DedupTable;
import io.github.ovcsort.internal.batch.Sieve;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds room for each record in a batch, and hands on the batches that are full. Its caller serializes it. */
final class Batcher {
    /** Whether a record can be stored now. */
    enum Room {
        FOUND,
        /** It will come without spilling: from the pool, from a batch being sorted, or at the end of a pause. */
        COMING,
        /** The budget is full. */
        NONE
    }

    private final Budget budget;
    private final Tails tails;
    private final @Nullable DedupTable table;
    private final @Nullable Sieve sieve;
    private final BatchQueue queue;
    private final Consumer<Batch> onFull;
    private final int maxQueued;

    /** Full batches that the table still finds duplicates in. */
    private final List<Batch> held = new ArrayList<>();

    private @Nullable Batch open;

    /** The open batch, once the sort is not small and its reserve covers {@link #largestRecord}. */
    private @Nullable Batch filling;

    private long heldBytes;
    private long storedBytes;
    private int largestRecord;
    private boolean small = true;
    private volatile boolean paused;

    Batcher(
            Budget budget,
            Tails tails,
            @Nullable DedupTable table,
            BatchQueue queue,
            Consumer<Batch> onFull,
            int maxQueued) {
        this.budget = budget;
        this.tails = tails;
        this.table = table;
        this.sieve = table == null ? null : new Sieve(table);
        this.queue = queue;
        this.onFull = onFull;
        this.maxQueued = maxQueued;
    }

    /** The table, if records go through it now. Keys that bytes cannot tell apart never do. */
    @Nullable
    DedupTable table() {
        return table != null && table.isOn() && !tails.exist() ? table : null;
    }

    boolean isSmall() {
        return small;
    }

    int largestRecord() {
        return largestRecord;
    }

    void pause(boolean paused) {
        this.paused = paused;
    }

    /** How many more records as large as the largest would fit, with what sorting them takes. */
    long recordsThatFit() {
        return (Math.max(0, budget.free()) + (open == null ? 0 : open.spare())) / Batch.claimFor(largestRecord);
    }

    /** Stores a record if the page that is being filled takes it, as it takes all but a few. */
    boolean tryStore(Row row) {
        if (filling == null || row.end > largestRecord || !filling.tryAdd(row)) {
            return false;
        }
        storedBytes += row.end;
        return true;
    }

    /** Has the record just stored looked up later, among others. Only the first of each key may matter. */
    void deferLookup() {
        if (sieve != null && filling != null) {
            sieve.defer(filling);
        }
    }

    /** Makes the deferred lookups. This comes before any other lookup, and before {@link #makeRoom}. */
    void sift() {
        if (sieve != null && !sieve.sift()) {
            handOn();
        }
    }

    /** Whether records like this one could be sifted in groups, if only a page were open for them. */
    boolean needsPageFor(Row row) {
        return filling != null && filling.needsPageFor(row.end);
    }

    /** Makes the open batch one that has {@code size} bytes for this record. */
    Room makeRoom(Row row, int size) {
        largestRecord = Math.max(largestRecord, row.end);
        filling = null;
        if (small) {
            small = storedBytes + size < Layout.SMALL_BYTES && fitsSmallBatch(row, size);
            if (small) {
                return Room.FOUND;
            }
        }
        if (largestRecord > budget.largestRecord()) {
            // The merge that a pause is for takes all the free memory, so the reserve cannot grow until it ends.
            if (paused) {
                return Room.COMING;
            }
            Budget.Cover cover = budget.cover(largestRecord);
            if (cover == Budget.Cover.AWAITS_POOL) {
                return Room.COMING;
            }
            if (cover == Budget.Cover.NO_ROOM) {
                handOn();
                return Room.NONE;
            }
        }
        if (open != null && !open.isFull() && (open.shortfall(row, size) <= 0 || grow(open, row, size))) {
            return Room.FOUND;
        }
        closeBatch();
        return paused || queue.size() >= maxQueued ? Room.COMING : openBatch(row, size);
    }

    private boolean fitsSmallBatch(Row row, int size) {
        if (open == null) {
            open = new Batch(budget, budget.layout().pageSize(), tails);
        }
        long shortfall = open.shortfall(row, size);
        return open.count() < Layout.SMALL_RECORDS
                && (shortfall <= 0 || open.tryGrow(shortfall, shortfall + open.allowance() / 2));
    }

    private boolean grow(Batch batch, Row row, int size) {
        long shortfall = batch.shortfall(row, size);
        long wanted = Math.min(claimSoFar(), budget.layout().batchClaim() - batch.allowance());
        return !paused && wanted >= shortfall && batch.tryGrow(shortfall, wanted);
    }

    /** Claims grow with the input, so that a sort takes from its pool about what it uses. */
    private long claimSoFar() {
        return 3 * storedBytes;
    }

    private Room openBatch(Row row, int size) {
        Layout layout = budget.layout();
        Batch batch = new Batch(budget, layout.pageSize(), tails);
        long needed = batch.shortfall(row, size);
        long wanted = Math.max(needed, Math.min(claimSoFar(), layout.batchClaim()));
        // Taking each page as it comes free would make a crowd of tiny batches.
        if (!batch.tryGrow(Math.max(needed, wanted / 4), wanted)) {
            handOn();
            if (!budget.holdsNoPages()) {
                return Room.NONE;
            }
            batch.insistOn(needed, wanted);
        }
        open = batch;
        return Room.FOUND;
    }

    /** The batch that {@link #makeRoom} has found room in. */
    Batch batchFor(int size) {
        storedBytes += size;
        filling = small ? null : open;
        return Objects.requireNonNull(open);
    }

    private void closeBatch() {
        Batch batch = open;
        if (batch == null) {
            return;
        }
        open = null;
        filling = null;
        if (sieve != null) {
            sieve.forget();
        }
        batch.seal();
        if (batch.count() > 0) {
            held.add(batch);
            heldBytes += batch.allowance();
        }
        if (table != null && !table.isOn()) {
            table.skipped(batch.count());
            handOn();
        } else if (table() == null || heldBytes >= budget.layout().tableBytes()) {
            handOn();
        }
    }

    /** Hands on every batch, the open one too. */
    void handOn() {
        closeBatch();
        if (table != null) {
            table.clear();
        }
        held.forEach(onFull);
        held.clear();
        heldBytes = 0;
    }
}
