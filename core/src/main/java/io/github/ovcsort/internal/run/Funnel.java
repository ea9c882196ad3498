package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.run.Rules.Collapse;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Stands between a tree and its output. It collapses equal keys, which their codes give away, and applies the limit. */
public final class Funnel {
    private final Tails tails;
    private final @Nullable Collapse collapse;
    private final @Nullable Consumer<Row> cutOff;
    private final HeldRow last = new HeldRow();

    private RecordSink target;
    private long remaining;
    private boolean started;

    /** When collapsing, {@link #last} waits here for the next key. */
    private boolean pending;

    private int pendingOffset;

    /** A funnel for a merge. */
    public Funnel(Rules rules, RecordSink target) {
        this(rules, target, null);
    }

    /**
     * A funnel that remembers the {@link #last} record, if {@code cutOff} is given.
     *
     * @param cutOff is shown the record that reaches the limit, with its whole key
     */
    public Funnel(Rules rules, RecordSink target, @Nullable Consumer<Row> cutOff) {
        this.tails = rules.tails();
        this.collapse = rules.collapse();
        this.remaining = rules.limit();
        this.target = target;
        this.cutOff = cutOff;
    }

    /** Takes the next record in order, and returns the bytes that it made the target store. */
    int accept(Row row, int offset) {
        started = true;
        if (collapse == null) {
            if (cutOff != null) {
                last.follow(row, offset);
            }
            return pass(row, offset);
        }
        if (pending && offset == Codes.SAME && tails.compareRows(last, row) == 0) {
            Row survivor = collapse.apply(last, row);
            if (survivor != last) {
                last.follow(survivor, Codes.SAME);
            }
            return 0;
        }
        int stored = flush();
        last.follow(row, offset);
        pending = true;
        pendingOffset = offset;
        return stored;
    }

    /** Passes on the record that was waiting for its duplicates. */
    public int flush() {
        if (!pending) {
            return 0;
        }
        pending = false;
        return pass(last, pendingOffset);
    }

    private int pass(Row row, int offset) {
        if (remaining == 0) {
            return 0;
        }
        if (--remaining == 0 && cutOff != null) {
            cutOff.accept(last);
        }
        return target.write(row, offset);
    }

    /** Sends the records from here on elsewhere. */
    public void redirect(RecordSink target) {
        this.target = target;
    }

    boolean isFull() {
        return remaining == 0;
    }

    /** The latest record that came in, if any has. */
    @Nullable
    Row last() {
        return started ? last : null;
    }
}
