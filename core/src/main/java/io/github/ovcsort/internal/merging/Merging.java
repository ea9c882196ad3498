package io.github.ovcsort.internal.merging;

import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.run.MergePolicy;
import io.github.ovcsort.internal.run.MergePolicy.Group;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.slice.Cutter;
import io.github.ovcsort.internal.task.Job;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Merges runs on disk into longer ones, one {@link RunSpiller} at a time. The {@link MergePolicy} says which. */
public final class Merging {
    private final Budget budget;
    private final DiskRuns runs;
    private final Rules rules;
    private final MergePolicy policy;
    private Budget.Claim claim;
    private @Nullable RunSpiller pass;
    private Slicing slicing = Slicing.LEAST;

    public Merging(Budget budget, DiskRuns runs, Rules rules) {
        this.budget = budget;
        this.runs = runs;
        this.rules = rules;
        this.policy = new MergePolicy(budget.layout().resultRoom());
        this.claim = budget.newClaim();
    }

    /** Ends the pass if it is done, and says whether none is under way. */
    public boolean endPassIfDone() {
        if (pass != null && pass.isDone()) {
            pass = null;
            claim.release();
            runs.endReading();
        }
        return pass == null;
    }

    public @Nullable Job nextJob() {
        return Objects.requireNonNull(pass).nextJob(slicing);
    }

    /** Begins the next merge, and returns false instead if one merge can take all the runs. */
    public boolean beginUnlessLast() {
        claimReaders();
        Group group = policy.next(runs.list(), claim.bytes());
        if (group != null) {
            begin(group);
        }
        return group != null;
    }

    /** Begins a merge that shortens a list which is still growing, and returns false instead if it is short enough. */
    public boolean beginShortening() {
        if (runs.list().size() <= budget.layout().runsAfterPause()) {
            return false;
        }
        claimReaders();
        begin(MergePolicy.whileForming(runs.list(), claim.bytes()));
        return true;
    }

    /** Begins to write what is left of a last merge as one run. */
    public void beginSettingAside(Delivery.Rest rest) {
        claim = rest.claim();
        slicing = new Slicing(
                1, Cutter.ALL, MemoryPlan.MIN_IO_SIZE, rest.slicing().readBytes(), 0);
        pass = new RunSpiller(rest.cutter(), rules, runs, runs.begin(runs.passes()), record -> {});
        pass.carry(rest.slices());
    }

    /** What pays for the least readers of the last merge. */
    public Budget.Claim takeClaim() {
        Budget.Claim taken = claim;
        claim = budget.newClaim();
        return taken;
    }

    /** Claims a reader for every run, or what is to be had: at the least enough to merge any two. */
    private void claimReaders() {
        runs.fitMemory();
        budget.yieldToPool();
        List<Run> list = runs.list();
        long all = MergePolicy.readerBytes(list);
        if (all > budget.free()) {
            runs.dropFences();
        }
        long least = Math.min(
                all, 2 * list.stream().mapToLong(Run::readerBytes).max().orElse(0));
        claim.insist(least, all);
    }

    private void begin(Group group) {
        List<Run> inputs = runs.take(group.from(), group.to());
        claim.keep(MergePolicy.readerBytes(inputs));
        slicing = Slicing.claim(inputs, rules, 0, budget, runs, claim);
        Run target = runs.beginAt(group.from(), MergePolicy.levelAfter(inputs));
        pass = new RunSpiller(Cutter.of(inputs, rules), rules, runs, target, record -> {});
    }
}
