package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.run.Funnel;
import io.github.ovcsort.internal.run.Merge;
import io.github.ovcsort.internal.run.MergePolicy;
import io.github.ovcsort.internal.run.MergePolicy.Group;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.run.Runs;
import java.util.List;
import java.util.function.Supplier;

/** Merges runs into longer ones until one merge can take them all, and opens that. */
final class Merging implements Phase {
    private final Round round;
    private final MergePolicy policy = new MergePolicy();

    Merging(Round round) {
        this.round = round;
    }

    @Override
    public Phase step() {
        List<Run> list = round.runs().list();
        Claim buffers = claimBuffers(round);
        Group group = policy.next(list, buffers.bytes());
        if (group != null) {
            return mergeGroup(round, group, buffers, () -> this);
        }
        long readAhead = Math.min(round.budget().layout().readAhead(), buffers.bytes() / 2);
        if (round.budget().free() < readAhead) {
            buffers.keep(Math.max(MergePolicy.readerBytes(list), buffers.bytes() - readAhead));
        }
        return round.finish().apply(open(round, new Group(0, list.size()), buffers));
    }

    /** Merges some runs of a list that is still growing, while the sort holds no records. */
    static Phase shortenList(Round round, Supplier<Phase> then) {
        Claim buffers = claimBuffers(round);
        List<Run> list = round.runs().list();
        return mergeGroup(
                round,
                MergePolicy.whileForming(list, buffers.bytes()),
                buffers,
                () -> list.size() > round.budget().layout().runsAfterPause() ? shortenList(round, then) : then.get());
    }

    /** Claims full buffers for every run, or what is to be had: at the least enough to merge any two. */
    private static Claim claimBuffers(Round round) {
        round.runs().fitMemory();
        round.budget().mustShrink();
        List<Run> list = round.runs().list();
        Layout layout = round.budget().layout();
        long largest = list.stream().mapToLong(Run::readerBytes).max().orElseThrow();
        long least = Math.min(2, list.size()) * largest;
        Claim buffers = round.budget().newClaim();
        buffers.insist(least, Math.max(least, MergePolicy.readerBytes(list) + (long) list.size() * layout.ioSize()));
        return buffers;
    }

    private static Phase mergeGroup(Round round, Group group, Claim buffers, Supplier<Phase> then) {
        Runs runs = round.runs();
        int level = MergePolicy.levelAfter(runs.list().subList(group.from(), group.to()));
        Merge merge = open(round, group, buffers);
        return new Transfer(merge, new Funnel(round.rules(), runs.begin(level)), () -> {
            runs.finishAt(group.from());
            return then.get();
        });
    }

    private static Merge open(Round round, Group group, Claim buffers) {
        return new Merge(round.rules().tails()).addAll(round.runs().open(group.from(), group.to(), buffers));
    }
}
