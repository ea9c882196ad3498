package io.github.ovcsort.reactor.internal.drain;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.config.Stats;
import io.github.ovcsort.internal.config.Stats.State;
import io.github.ovcsort.internal.held.Footprint;
import io.github.ovcsort.internal.held.Holder;
import io.github.ovcsort.internal.task.GuardedRunner;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.scheduler.Scheduler;
import reactor.util.context.Context;

/**
 * A {@link Drain} that holds elements within a budget. It reports its statistics, and can move its loop to a thread that
 * may wait for the disk.
 *
 * @param <R> the type of the results
 */
public abstract class HoldingDrain<R> extends Drain<R> implements Holder {
    private static final long REPORT_MILLIS = 250;

    /** The user's, for a budget that the pool admits together with the sorts before and after this operator. */
    protected final SortConfig config;

    private final Context upstreamContext;
    protected final GuardedRunner runner;
    private final long startNanos = System.nanoTime();
    protected final DiskThread diskThread;
    private volatile boolean reportIsDue;

    public HoldingDrain(CoreSubscriber<? super R> actual, SortConfig config) {
        this(actual, config, null);
    }

    /** Without a scheduler, the disk is used on the bounded elastic one. */
    public HoldingDrain(CoreSubscriber<? super R> actual, SortConfig config, @Nullable Scheduler scheduler) {
        super(actual);
        SubscriberPipeline pipeline = new SubscriberPipeline(actual);
        this.config = config.withPipeline(pipeline);
        this.upstreamContext = pipeline.marked();
        this.runner = new GuardedRunner(new SchedulerRunner(scheduler, context()), this::fail);
        this.diskThread = new DiskThread(runner, this::drain);
    }

    public abstract Footprint footprint();

    @Override
    public final void start() {
        reportLater();
        super.start();
    }

    @Override
    public final Context context() {
        return upstreamContext;
    }

    @Override
    public boolean mayUseDisk() {
        return diskThread.isCurrent();
    }

    @Override
    public final boolean isOver() {
        return hasEnded();
    }

    @Override
    public void onPoolChange() {
        runner.executeAfter(0, this::drain);
    }

    @Override
    public final void finish(Ending end) {
        report(
                config.onFinish(),
                switch (end.signal()) {
                    case ON_COMPLETE -> State.COMPLETED;
                    case ON_ERROR -> State.FAILED;
                    default -> State.CANCELLED;
                });
    }

    private void reportLater() {
        if (config.onProgress() != null) {
            runner.executeAfter(REPORT_MILLIS, () -> {
                reportIsDue = true;
                drain();
            });
        }
    }

    /** To be called for each step of {@link #prepare}. */
    public final void reportIfDue() {
        if (reportIsDue) {
            reportIsDue = false;
            report(config.onProgress(), State.RUNNING);
            reportLater();
        }
    }

    private void report(@Nullable Consumer<Stats> listener, State state) {
        if (listener != null) {
            listener.accept(footprint().toStats(state, taken(), emitted(), System.nanoTime() - startNanos));
        }
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public final @Nullable Object scanUnsafe(Attr key) {
        return key == Attr.RUN_STYLE ? Attr.RunStyle.ASYNC : super.scanUnsafe(key);
    }
}
