package io.github.ovcsort.internal.merging;

import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.memory.Reservation;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.run.MergePolicy;
import io.github.ovcsort.internal.run.MergePolicy.Group;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.slice.Cutter;
import io.github.ovcsort.internal.task.Step;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Merges runs on disk into longer ones, one {@link RunSpiller} at a time. The {@link MergePolicy} says which. */
public final class Merging {
    private final Budget budget;
    private final DiskRuns runs;
    private final Rules rules;
    private final MergePolicy policy;
    private Reservation reservation;
    private @Nullable RunSpiller spiller;
    private Slicing slicing = Slicing.LEAST;

    public Merging(Budget budget, DiskRuns runs, Rules rules) {
        this.budget = budget;
        this.runs = runs;
        this.rules = rules;
        this.policy = new MergePolicy(budget.plan().resultRoom());
        this.reservation = budget.newReservation();
    }

    public boolean isUnderWay() {
        return spiller != null && !spiller.isDone();
    }

    /** Frees what the latest merge had, once that is done. */
    public void end() {
        if (spiller != null) {
            spiller = null;
            reservation.release();
            runs.endReading();
        }
    }

    public Step next() {
        return Objects.requireNonNull(spiller).next(slicing);
    }

    /** Begins the next merge, and returns false instead if one merge can take all the runs. */
    public boolean beginUnlessLast() {
        reserveReaders();
        Group group = policy.next(runs.list(), reservation.bytes());
        if (group != null) {
            begin(group);
        }
        return group != null;
    }

    /** Begins a merge that shortens a list which is still growing, and returns false instead if it is short enough. */
    public boolean beginShortening() {
        if (runs.list().size() <= budget.plan().runsAfterPause()) {
            return false;
        }
        reserveReaders();
        begin(MergePolicy.whileForming(runs.list(), reservation.bytes()));
        return true;
    }

    /** Begins to write what is left of a last merge as one run. */
    public void beginSpilling(Delivery.Rest rest) {
        reservation = rest.readers();
        slicing = new Slicing(
                1, Cutter.ALL, MemoryPlan.MIN_IO_SIZE, rest.slicing().readBytes(), 0);
        spiller = new RunSpiller(rest.cutter(), rules, runs, runs.begin(runs.passes()), record -> {});
        spiller.carry(rest.slices());
    }

    /** What pays for the least readers of the last merge. */
    public Reservation takeReaders() {
        Reservation taken = reservation;
        reservation = budget.newReservation();
        return taken;
    }

    /** Reserves a reader for every run, or what is to be had: at the least enough to merge any two. */
    private void reserveReaders() {
        runs.fitMemory();

        List<Run> list = runs.list();
        long all = MergePolicy.readerBytes(list);
        if (all > budget.free()) {
            runs.dropFences();
        }
        long least = Math.min(
                all, 2 * list.stream().mapToLong(Run::readerBytes).max().orElse(0));
        reservation.resizeToward(all);
        reservation.forceGrow(least - reservation.bytes());
    }

    private void begin(Group group) {
        List<Run> inputs = runs.take(group.from(), group.to());
        reservation.shrinkTo(MergePolicy.readerBytes(inputs));
        slicing = Slicing.reserve(inputs, rules, 0, budget, runs, reservation);
        Run target = runs.beginAt(group.from(), MergePolicy.levelAfter(inputs));
        spiller = new RunSpiller(Cutter.of(inputs, rules), rules, runs, target, record -> {});
    }
}
