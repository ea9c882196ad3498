package io.github.ovcsort.reactor.internal.sort;

import io.github.ovcsort.internal.config.Stats;
import io.github.ovcsort.internal.held.Holder;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.pages.Pages;
import io.github.ovcsort.internal.pages.SecondDisk;
import io.github.ovcsort.internal.task.GuardedRunner;
import io.github.ovcsort.internal.task.TaskRunner;
import io.github.ovcsort.reactor.internal.drain.DiskThread;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;

/** An outlet that takes its sort's result as records, and has a disk of its own to put them on. */
public abstract class PagesOutlet<R> extends Outlet<Pages, R> implements Holder {
    private final SecondDisk accounts;
    private final GuardedRunner runner;
    private final DiskThread diskThread;
    private long pinned;

    public PagesOutlet(
            CoreSubscriber<? super R> actual, SortInlet<?, Pages> inlet, TaskRunner runner, SecondDisk accounts) {
        super(actual, inlet);
        this.accounts = accounts;
        this.runner = new GuardedRunner(runner, sort::fail);
        this.diskThread = new DiskThread(this.runner, this::drain);
    }

    @Override
    public final boolean mayUseDisk() {
        return diskThread.isCurrent();
    }

    @Override
    public final boolean isOver() {
        return sort.hasEnded();
    }

    @Override
    public final void onPoolChange() {
        runner.executeAfter(0, this::drain);
    }

    /** Counts the most that the outlet has held against the sort's budget, in steps, once that is more than a small sort. */
    protected final void pin(long bytes) {
        if (bytes > pinned + MemoryPlan.SMALL_BYTES) {
            pinned = bytes;
            sort.pin(pinned);
        }
    }

    /** Makes the last report, and returns the error to end with, which may be the listener's. */
    protected final @Nullable Throwable report(@Nullable Throwable error, boolean wasCancelled, long bytesWritten) {
        try {
            accounts.report(
                    wasCancelled ? Stats.State.CANCELLED : error == null ? Stats.State.COMPLETED : Stats.State.FAILED,
                    bytesWritten);
        } catch (Throwable fromListener) {
            if (error == null) {
                return fromListener;
            } else if (error != fromListener) {
                error.addSuppressed(fromListener);
            }
        }
        return error;
    }
}
