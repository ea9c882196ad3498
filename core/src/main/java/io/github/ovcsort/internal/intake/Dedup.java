package io.github.ovcsort.internal.intake;

import io.github.ovcsort.internal.batch.DedupTable;
import io.github.ovcsort.internal.intake.PendingBatch.State;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.task.Job;
import io.github.ovcsort.internal.task.Step;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The stage between reading and sorting, which moves batches into the {@link DedupTable} in the order of their arrival. It
 * does nothing in a sort that keeps duplicates.
 */
final class Dedup {
    private final Budget budget;
    private final Rules rules;

    /** The intake's batches. The table's records arrived before all of them. */
    private final List<PendingBatch> batches;

    private final Consumer<PendingBatch> onAbsorbed;
    private volatile @Nullable DedupTable table;
    private boolean absorbing;

    Dedup(Budget budget, Rules rules, List<PendingBatch> batches, Consumer<PendingBatch> onAbsorbed) {
        this.budget = budget;
        this.rules = rules;
        this.batches = batches;
        this.onAbsorbed = onAbsorbed;
        this.table = rules.collapse() == null || !rules.collapse().isRepeatable()
                ? null
                : new DedupTable(rules.collapse(), budget);
    }

    /** Whether a batch that is read now should be hashed. */
    boolean isOn() {
        DedupTable present = table;
        return present != null && (absorbing || present.isOn());
    }

    /** The task that has read a batch calls this. Keys with tails have no hashes, since their bytes do not say all. */
    int @Nullable [] hashesOf(Batch records) {
        DedupTable present = table;
        return present == null || rules.tails().hasTails() ? null : present.hashesOf(records);
    }

    /** Counts records that were read while the table stood aside. */
    void noteSkipped(int records) {
        if (table != null && !absorbing) {
            table.skipped(records);
        }
    }

    /** The job for a hashed batch, once that is the earliest. If the table cannot take it, the batch becomes READ. */
    Step next(PendingBatch batch, boolean paused) {
        if (batch != batches.get(0)) {
            return Step.IDLE;
        }
        int[] hashes = Objects.requireNonNull(batch.hashes);
        batch.hashes = null;
        if (paused || !isOn() || rules.tails().hasTails()) {
            batch.state = State.READ;
            return Step.IDLE;
        }
        batch.state = State.BUSY;
        absorbing = true;
        return new Absorb(Objects.requireNonNull(table), batch, hashes, budget.plan());
    }

    boolean isEmpty() {
        return table == null || (!absorbing && table.isEmpty());
    }

    /** Empties the table, whose records go on as the earliest batches. */
    void flush() {
        if (table != null && !absorbing && !table.isEmpty()) {
            batches.addAll(
                    0,
                    table.takeAll().stream()
                            .map(survivors -> new PendingBatch(budget, survivors))
                            .toList());
        }
    }

    /** Lets go of the records of a sort that has ended. */
    void drop() {
        table = null;
    }

    private final class Absorb implements Job {
        private final DedupTable target;
        private final PendingBatch batch;
        private final Batch records;
        private final int[] hashes;
        private final MemoryPlan plan;
        private boolean tookAll;

        Absorb(DedupTable target, PendingBatch batch, int[] hashes, MemoryPlan plan) {
            this.target = target;
            this.batch = batch;
            this.records = batch.workspace().batch();
            this.hashes = hashes;
            this.plan = plan;
        }

        @Override
        public void run() {
            tookAll = target.absorb(records, hashes, plan);
        }

        @Override
        public @Nullable Job finish() {
            absorbing = false;
            batch.state = State.READ;
            if (tookAll) {
                batches.remove(batch);
                batch.pages.reservation().release();
                onAbsorbed.accept(batch);
            }
            return null;
        }
    }
}
