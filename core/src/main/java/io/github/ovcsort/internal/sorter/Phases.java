package io.github.ovcsort.internal.sorter;

import io.github.ovcsort.internal.checkpoint.Checkpointing;
import io.github.ovcsort.internal.forming.RunGenerator;
import io.github.ovcsort.internal.intake.Intake;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.merging.Compaction;
import io.github.ovcsort.internal.merging.Delivery;
import io.github.ovcsort.internal.merging.DiskRuns;
import io.github.ovcsort.internal.merging.Merging;
import io.github.ovcsort.internal.merging.Survivors;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.task.Job;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The whole sort, as the choice of its next job. Every method is called under the sort's lock, and none touches a record or the disk.
 *
 * <pre>
 *              Intake                 RunGenerator             RunSpiller             Delivery
 * chunks ─► read, sort a batch ─► runs in memory ─► spill a slice ─► runs ─► merge a slice, format ─► results
 *                                       │                           on disk ◄─┐    ▲
 *                                       │                              └─ merge a slice, if they are too many
 *                                       └────────── if nothing has spilled ────────┘
 * </pre>
 */
final class Phases<R> {
    private enum Phase {
        /** The runs of a checkpoint wait for the pool to admit the sort. */
        RESTORING,
        /** Batches become runs in memory, and slices of those go to disk when memory is short. */
        FORMING,
        /** Runs on disk are merged into longer ones, until one merge can take them all. */
        MERGING,
        /** The last merge runs a bounded way ahead of whoever polls its results. */
        DELIVERING
    }

    private final Budget budget;
    private final DiskRuns runs;
    private final Delivery<R> delivery;
    private final Checkpointing checkpointing;
    private Phase phase;
    private Rules rules;
    private Intake intake;
    private RunGenerator forming;
    private Merging merging;

    /** The rules for sorting the survivors by arrival, until that second round begins. */
    private @Nullable Rules byArrival;

    /** A job that has the sort to itself. */
    private @Nullable Compaction compaction;

    Phases(
            Budget budget,
            DiskRuns runs,
            Intake intake,
            Checkpointing checkpointing,
            Rules rules,
            Formatter<R> formatter,
            Runnable onOutput) {
        this.budget = budget;
        this.runs = runs;
        this.intake = intake;
        this.checkpointing = checkpointing;
        this.phase = checkpointing.resumes() ? Phase.RESTORING : Phase.FORMING;
        this.rules = intake.rules();
        this.byArrival = rules.inArrivalOrder() ? Rules.of(null, rules.limit()) : null;
        this.forming = new RunGenerator(budget, runs, intake);
        this.merging = new Merging(budget, runs, this.rules);
        this.delivery = new Delivery<>(budget, runs, formatter, onOutput);
    }

    Delivery<R> delivery() {
        return delivery;
    }

    boolean isDrained() {
        return phase == Phase.DELIVERING && delivery.isDrained();
    }

    /** Picks the most urgent job that memory allows, or null if the sort must wait for a job, its source or its reader. */
    @Nullable
    Job nextJob() {
        if ((compaction != null && !compaction.isDone()) || checkpointing.isWriting()) {
            return null;
        }
        compaction = null;
        budget.updateLayout();
        boolean wasPressed = budget.mustShrink();
        Job job = switch (phase) {
            case RESTORING -> restore();
            case FORMING -> form();
            case MERGING -> merge();
            case DELIVERING -> deliver();
        };
        // Looking for a job can free the memory that another sort was waiting for. Then this one may read on.
        boolean stillPressed = budget.mustShrink();
        return job == null && wasPressed && !stillPressed ? nextJob() : job;
    }

    private @Nullable Job restore() {
        if (!checkpointing.restore()) {
            return null;
        }
        forming = new RunGenerator(budget, runs, intake);
        phase = Phase.FORMING;
        return form();
    }

    private @Nullable Job form() {
        // A sort is pressed while another waits for memory that this one holds.
        boolean pressed = budget.mustShrink();
        boolean draining = runs.isCrowded() || checkpointing.isWanted();
        forming.prepare(pressed);
        intake.pause(pressed || draining);

        // 1. Sorted batches join the runs in memory, in the order of their arrival.
        forming.admit();
        // 2. At the end of the input, or of the room for runs, or for a checkpoint, all that is held moves on.
        if (intake.isExhausted() || (draining && intake.isSettled())) {
            return endForming();
        }
        // 3. Another batch is read or sorted if there is room, unless the limit could soon exclude most of it.
        if (forming.holdsTwiceTheLimit() && !pressed) {
            return compact();
        }
        Job job = intake.nextJob(false);
        if (job == null && intake.isStuck() && (!forming.hasSpilled() || forming.isEmpty())) {
            intake.tighten();
            job = intake.nextJob(false);
        }
        // 4. Otherwise room is made: by dropping records if that may avoid the disk, or else by spilling a slice.
        if (job == null && (pressed || forming.mustSpill())) {
            job = forming.isWorthCompacting() && !pressed ? compact() : forming.spill();
        }
        // 5. If nothing is left to spill, the earliest batch goes on within the sort's minimum.
        if (job == null && intake.isStuck() && forming.isEmpty()) {
            forming.releaseBuffers();
            job = intake.nextJob(true);
        }
        return job;
    }

    private Job compact() {
        intake.pause(true);
        compaction = forming.compact();
        return compaction;
    }

    private @Nullable Job endForming() {
        intake.releaseSpares();
        if (!forming.hasSpilled() && intake.isExhausted()) {
            return forming.isIdle() ? finishRound(forming.takeHeld(), budget.newClaim()) : null;
        }
        // Writing the rest too leaves all the memory to the merge.
        Job job = forming.spill();
        if (job != null || !forming.isEmpty()) {
            return job;
        }
        forming.endRun();
        phase = Phase.MERGING;
        return merge();
    }

    private @Nullable Job merge() {
        if (!merging.endPassIfDone()) {
            return merging.nextJob();
        }
        if (checkpointing.mustWrite()) {
            return checkpointing.write();
        }
        if (intake.isExhausted()) {
            return merging.beginUnlessLast() ? startMerge() : finishRound(runs.takeAll(), merging.takeClaim());
        }
        if (merging.beginShortening()) {
            return startMerge();
        }
        phase = Phase.FORMING;
        return form();
    }

    private @Nullable Job startMerge() {
        checkpointing.noteMerge();
        return merging.nextJob();
    }

    /** Starts the last merge of the runs. {@code readers} pays for reading those on disk. */
    private @Nullable Job finishRound(List<Run> inputs, Budget.Claim readers) {
        checkpointing.stop();
        Rules second = byArrival;
        if (second == null) {
            delivery.begin(inputs, rules, readers);
            phase = Phase.DELIVERING;
            return deliver();
        }
        byArrival = null;
        compaction = Compaction.ofSurvivors(inputs, rules, budget, runs, readers, run -> sortByArrival(run, second));
        return compaction;
    }

    private void sortByArrival(Run survivors, Rules second) {
        rules = second;
        intake = intake.nextRound(second, new Survivors(survivors, runs, budget.layout()));
        forming = new RunGenerator(budget, runs, intake);
        merging = new Merging(budget, runs, second);
        phase = Phase.FORMING;
    }

    private @Nullable Job deliver() {
        if (budget.isConfined() || !budget.mustShrink()) {
            return delivery.nextJob();
        }
        // The pool gets its memory back without waiting for the reader: the rest goes to disk, as one run.
        if (delivery.isBusy()) {
            return null;
        }
        budget.confineToMinimum();
        Delivery.Rest rest = delivery.setAside();
        if (rest.slices().isEmpty() && rest.cutter().isEmpty()) {
            rest.claim().release();
            budget.returnUnclaimed();
            return delivery.nextJob();
        }
        merging.beginSettingAside(rest);
        phase = Phase.MERGING;
        return merge();
    }
}
