package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.engine.Dispatcher.Job;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.run.Rules;
import io.github.ovcsort.internal.run.Rules.Collapse;
import io.github.ovcsort.internal.run.Runs;
import io.github.ovcsort.internal.tree.Tails;

/**
 * The stages that hold a sort's records.
 *
 * <pre>
 * FEED            SORT_BATCH      LANE                                  EMIT
 * Intake ──► batches ──► pieces ──► Forming ──► Merging ──► Delivering ──► Outbox
 * </pre>
 */
final class Pipeline<T> {
    final Intake<T> intake;
    final Outbox<T> outbox;

    private final Budget budget;
    private final Runs runs;
    private final Dispatcher dispatcher;
    private Phase phase;

    /** @param onOutboxRoom starts the lane again, on behalf of the outbox's reader */
    Pipeline(SortSpec<T> spec, Budget budget, Runs runs, Dispatcher dispatcher, Runnable onOutboxRoom) {
        Transcoder<T> transcoder = new Transcoder<>(spec);
        this.budget = budget;
        this.runs = runs;
        this.dispatcher = dispatcher;
        this.intake = new Intake<>(spec, transcoder, budget, dispatcher);
        this.outbox = new Outbox<>(transcoder, budget.newClaim(), () -> dispatcher.want(Job.EMIT), onOutboxRoom);
        this.phase = new Forming(firstRound(spec, transcoder), intake);
    }

    private Round firstRound(SortSpec<T> spec, Transcoder<T> transcoder) {
        Collapse collapse =
                spec.reducer() == null ? spec.distinct() : new Reducer<>(spec.reducer(), transcoder, this::coverResult);
        if (!spec.inArrivalOrder()) {
            return lastRound(new Rules(transcoder, collapse, spec.limit()));
        }
        Rules byKey = new Rules(transcoder, collapse, Rules.NO_LIMIT);
        Round byArrival = lastRound(new Rules(Tails.NONE, null, spec.limit()));
        return new Round(budget, runs, byKey, merge -> Survivors.sortByArrival(merge, byKey, byArrival));
    }

    private Round lastRound(Rules rules) {
        return new Round(budget, runs, rules, merge -> new Delivering(budget, runs, outbox, merge, rules));
    }

    private void coverResult(int size) {
        int covered = budget.largestRecord();
        if (size > (covered < 0 ? Layout.SMALL_BYTES : covered)) {
            budget.coverAtOnce(size);
        }
    }

    void sortBatch() {
        intake.sortBatch();
        intake.retry();
        dispatcher.want(Job.LANE);
    }

    void stepLane() {
        Phase next = phase.step();
        if (next != null) {
            phase = next;
            dispatcher.want(Job.LANE);
        }
        intake.retry();
    }
}
