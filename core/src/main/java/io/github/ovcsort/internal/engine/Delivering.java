package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.memory.Page;
import io.github.ovcsort.internal.run.Funnel;
import io.github.ovcsort.internal.run.Merge;
import io.github.ovcsort.internal.run.PageWriter;
import io.github.ovcsort.internal.run.Rules;
import io.github.ovcsort.internal.run.RunWriter;
import io.github.ovcsort.internal.run.Runs;
import io.github.ovcsort.internal.tree.Tails;
import org.jspecify.annotations.Nullable;

/** Runs the last merge into the outbox, a bounded way ahead of whoever reads that. */
final class Delivering implements Phase {
    /** The reserve covers this much read-ahead. */
    private static final int LEAST_READ_AHEAD = Layout.MIN_IO_SIZE;

    /** The read-ahead is filled in parts, so that the reader has one while the next is merged. */
    private static final int PARTS = 4;

    private final Budget budget;
    private final Runs runs;
    private final Outbox<?> outbox;
    private final Merge merge;
    private final Claim claim;
    private final PageWriter pages;
    private final Funnel funnel;
    private final int wantedReadAhead;
    private boolean finished;

    Delivering(Budget budget, Runs runs, Outbox<?> outbox, Merge merge, Rules rules) {
        Layout layout = budget.layout();
        this.budget = budget;
        this.runs = runs;
        this.outbox = outbox;
        this.merge = merge;
        this.claim = outbox.claim();
        this.pages = new PageWriter(claim, layout.pageSize());
        this.funnel = new Funnel(rules, pages);
        this.wantedReadAhead = (int) Math.min(layout.readAhead(), budget.peak() / 2);
    }

    @Override
    public @Nullable Phase step() {
        if (budget.mustShrink() && !budget.isConfined()) {
            return setAside();
        }
        if (claim.bytes() < wantedReadAhead) {
            claim.tryAdd(1, wantedReadAhead - claim.bytes());
        }
        // A quarter is left for the unused ends of pages.
        long readAhead = Math.max(LEAST_READ_AHEAD, claim.bytes()) / 4 * 3;
        long room = finished ? 0 : outbox.room(readAhead);
        if (room <= 0) {
            return null;
        }
        finished = !merge.step(funnel, Math.min(room, Math.max(LEAST_READ_AHEAD, readAhead / PARTS)));
        outbox.publish(pages.takePages(), finished);
        budget.returnUnclaimed();
        return this;
    }

    /**
     * Gives the pool its memory back without waiting for the reader: all that has not been read goes into one run, and
     * that is delivered within the sort's minimum.
     */
    private Phase setAside() {
        budget.confineToMinimum();
        Page unread = outbox.takeBack();
        if (finished && unread == null) {
            claim.keep(0);
            return this;
        }
        RunWriter writer = runs.begin(runs.passes());
        writer.movePages(unread, claim, budget.largestRecord());
        claim.keep(0);
        funnel.redirect(writer);
        Rules asTheyAre = new Rules(Tails.NONE, null, Rules.NO_LIMIT);
        return new Transfer(merge, funnel, () -> {
            runs.finish();
            return new Merging(
                    new Round(budget, runs, asTheyAre, rest -> new Delivering(budget, runs, outbox, rest, asTheyAre)));
        });
    }
}
