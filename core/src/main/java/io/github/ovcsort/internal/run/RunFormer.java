package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.tree.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Replacement selection, a batch at a time.
 *
 * <pre>
 *                 last key written
 * sorted batch    [ below | not below ]
 *                    │        └──► a leaf of the tree ──► this run
 *                    └──► waits for the next run
 * </pre>
 *
 * <p>With batches of one record this is the textbook method. Runs are twice the memory on random input, and nearly
 * sorted input gives one.
 */
public final class RunFormer {
    private final Rules rules;
    private final Runs runs;
    private final Consumer<Row> cutOff;
    private final List<Piece> waiting = new ArrayList<>();

    private Merge merge;

    /** Null between runs. */
    private @Nullable Funnel funnel;

    /** @param cutOff is shown the last record of each run that the limit cuts short */
    public RunFormer(Rules rules, Runs runs, Consumer<Row> cutOff) {
        this.rules = rules;
        this.runs = runs;
        this.cutOff = cutOff;
        this.merge = new Merge(rules.tails());
    }

    /** Takes the next batch in order of arrival. */
    public void add(Piece piece) {
        Row last = funnel == null ? null : funnel.last();
        if (last == null) {
            merge.add(piece, piece.advance());
            return;
        }
        piece.splitInto(merge, last, rules.tails());
        if (!piece.isEmpty()) {
            waiting.add(piece);
        }
    }

    public boolean isEmpty() {
        return merge.isEmpty() && waiting.isEmpty();
    }

    /** Writes about so many bytes of the records held. A run ends only when a record must go and none can join it. */
    public void write(long bytes) {
        if (isEmpty()) {
            return;
        }
        if (merge.isEmpty()) {
            endRun();
        }
        if (funnel == null) {
            funnel = new Funnel(rules, runs.begin(0), cutOff);
        }
        merge.pump(funnel, bytes);
    }

    /** Ends the open run, if there is one. Its tree must be empty. */
    public void endRun() {
        if (funnel != null) {
            funnel.flush();
            funnel = null;
            runs.finish();
            merge = new Merge(rules.tails()).addAll(waiting);
            waiting.clear();
        }
    }

    /** Hands over everything held, while no run is open. */
    public Merge takeAll() {
        Merge all = merge;
        merge = new Merge(rules.tails());
        return all;
    }
}
