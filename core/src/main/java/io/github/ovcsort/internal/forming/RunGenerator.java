package io.github.ovcsort.internal.forming;

import io.github.ovcsort.internal.intake.Intake;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.merging.Compaction;
import io.github.ovcsort.internal.merging.DiskRuns;
import io.github.ovcsort.internal.merging.RunSpiller;
import io.github.ovcsort.internal.merging.Slicing;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.slice.Cutter;
import io.github.ovcsort.internal.task.Job;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Replacement selection, a slice at a time, after Larson, "External sorting: run formation revisited" (2003).
 *
 * <pre>
 *                   the last cut
 * sorted batch    [ below | not below ]
 *                    │        └──► this run's cutter ──► slices ──► disk
 *                    └──► waits for the following run
 * </pre>
 *
 * <p>Runs are twice the memory on random input, and nearly sorted input gives one.
 */
public final class RunGenerator {
    /** Compacting copies all that is held, so it waits until this part of that is new. */
    private static final int NEW_PARTS = 16;

    private final Budget budget;
    private final DiskRuns runs;
    private final Intake intake;
    private final Rules rules;

    /**
     * Pays for a writer on every task. Before the first spill it pays for one, or for compacting. If it has too little for
     * any, one task writes with the small buffers of the reserve.
     */
    private final Budget.Claim buffers;

    /** The runs in memory that no cutter has yet. */
    private final List<Run> held = new ArrayList<>();

    private Cutter current;
    private Cutter following;

    /** The run on disk that is being written. */
    private @Nullable RunSpiller pass;

    private boolean spilled;
    private boolean splitting;
    private long arrivals;
    private long records;
    private long heldBytes;
    private long newBytes;

    public RunGenerator(Budget budget, DiskRuns runs, Intake intake) {
        this.budget = budget;
        this.runs = runs;
        this.intake = intake;
        this.rules = intake.rules();
        this.buffers = budget.newClaim();
        this.current = new Cutter(rules);
        this.following = new Cutter(rules);
        this.spilled = !runs.list().isEmpty();
    }

    /** Claims what compacting or spilling needs, before a batch can take that memory. */
    public void prepare(boolean pressed) {
        if (!spilled) {
            buffers.approach(pressed ? 0 : Math.max(writerBytes(1), mayShrink() ? roomToCompact() : 0));
            return;
        }
        if (pressed) {
            runs.fitMemory();
            releaseBuffers();
        } else {
            buffers.approach(writerBytes(budget.layout().tasks()));
        }
        if (pass != null && pass.isCutThrough()) {
            afterLastSlice(pass);
        }
    }

    private long writerBytes(int writers) {
        return runs.writerBytes(writers, budget.layout().ioSize(), budget.largestRecord());
    }

    public void releaseBuffers() {
        if (runs.openSlices() == 0) {
            buffers.release();
        }
    }

    /** If nothing is held at all, the run stays open: the next batch may well continue it. */
    private void afterLastSlice(RunSpiller through) {
        if (!following.isEmpty() || through.isAtLimit()) {
            startFollowingRun();
        } else if (through.isDone()) {
            through.reopen();
        }
    }

    private void startFollowingRun() {
        pass = null;
        current = following;
        following = new Cutter(rules);
    }

    private boolean canUseCutters() {
        return !splitting && (pass == null || pass.canCut());
    }

    /** Takes the batches that are next in order. They are held as they are until the next slice is cut. */
    public void admit() {
        for (Run run = intake.takeSorted(); run != null; run = intake.takeSorted()) {
            records += run.records();
            heldBytes += run.size();
            newBytes += run.size();
            if (run.records() > 0) {
                held.add(run);
            }
        }
    }

    /** Splits runs at the last cut. That can compare, so it is a job. */
    private final class Split implements Job {
        private final List<Run> sorted = List.copyOf(held);

        @Override
        public void run() {
            sorted.forEach(run -> current.split(run, arrivals++, following));
        }

        @Override
        public @Nullable Job finish() {
            splitting = false;
            // The batches that have come meanwhile wait for the next cut, or they could hold this one off for good.
            return cutNext();
        }
    }

    public boolean hasSpilled() {
        return spilled;
    }

    /**
     * The first spill waits until the intake can go no further. From then on, with several tasks, room for the chunks of a batch is kept free, so that
     * writing overlaps with reading.
     */
    public boolean mustSpill() {
        if (!spilled) {
            return intake.isStuck();
        }
        MemoryPlan layout = budget.layout();
        long coming = budget.free() + (long) runs.openSlices() * layout.sliceBytes();
        return intake.isShort() || (layout.tasks() > 1 && coming < layout.batchBytes());
    }

    /** The job that spills the next slice, if a task and a writer are free for it. */
    public @Nullable Job spill() {
        spilled |= heldBytes > 0;
        if (pass != null && pass.isCutThrough()) {
            afterLastSlice(pass);
        }
        if (!canUseCutters() || runs.openSlices() >= slicing().tasks()) {
            return null;
        }
        if (!held.isEmpty()) {
            Job split = new Split();
            held.clear();
            splitting = true;
            return split;
        }
        return cutNext();
    }

    private @Nullable Job cutNext() {
        // A run ends only when a record must go and none can join it.
        if (current.isEmpty() && !following.isEmpty()) {
            startFollowingRun();
        }
        if (current.isEmpty()) {
            return null;
        }
        if (pass == null) {
            pass = new RunSpiller(current, rules, runs, runs.begin(0), intake::cutOffAt);
        }
        return pass.nextJob(slicing());
    }

    private Slicing slicing() {
        MemoryPlan layout = budget.layout();
        int writers = records <= rules.limit() && runs.hasRoomForSegments() ? layout.tasks() : 1;
        while (writers > 0 && buffers.bytes() < writerBytes(writers)) {
            writers--;
        }
        int ioSize = writers > 0 ? layout.ioSize() : MemoryPlan.MIN_IO_SIZE;
        return new Slicing(Math.max(1, writers), layout.sliceBytes(), ioSize, 0, 0);
    }

    /** Whether no job of its own is under way. */
    public boolean isIdle() {
        return !splitting && runs.openSlices() == 0;
    }

    /** Whether it holds no record, so that spilling can free nothing. */
    public boolean isEmpty() {
        return isIdle() && held.isEmpty() && current.isEmpty() && following.isEmpty();
    }

    /** Ends the open run, once it {@link #isEmpty}. */
    public void endRun() {
        startFollowingRun();
        buffers.release();
    }

    /** Hands over everything, before the first spill. */
    public List<Run> takeHeld() {
        buffers.release();
        List<Run> all = List.copyOf(held);
        held.clear();
        records = 0;
        heldBytes = 0;
        newBytes = 0;
        return all;
    }

    private boolean mayShrink() {
        return (rules.collapses() || rules.perGroup() != null || records > rules.limit())
                && budget.largestRecord() >= 0;
    }

    /** Compacting frees a page of a run only when it has read all of it, so it starts with a page for each. */
    private long roomToCompact() {
        return (held.size() + 4L) * (budget.layout().pageSize() + Budget.PAGE_OVERHEAD);
    }

    /** Whether enough has come in to learn a closer cut-off for the limit. */
    public boolean holdsTwiceTheLimit() {
        return !spilled && mayShrink() && newBytes > 0 && records / 2 >= rules.limit();
    }

    /** Whether compacting may free enough to be worth a copy of all that is held. */
    public boolean isWorthCompacting() {
        return !spilled && mayShrink() && newBytes > 0 && newBytes * NEW_PARTS >= heldBytes;
    }

    /** Merges what is held within memory, to be rid of duplicates and of records beyond the limit without spilling. */
    public Compaction compact() {
        long room = buffers.bytes();
        buffers.release();
        Budget.Claim pages = budget.newClaim();
        pages.tryAdd(1, room);
        return Compaction.ofHeld(takeHeld(), rules, budget, pages, runs, intake::cutOffAt, run -> {
            records = run.records();
            if (run.isOnDisk()) {
                spilled = true;
                runs.add(run);
            } else {
                held.add(run);
                heldBytes = run.size();
            }
        });
    }
}
