package io.github.ovcsort.reactor.internal.drain;

import io.github.ovcsort.internal.task.GuardedRunner;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Moves a {@link DrainLoop} to a thread that may wait for the disk. */
public final class DiskThread {
    private final GuardedRunner runner;
    private final Runnable drain;
    private final AtomicInteger calls = new AtomicInteger();
    private volatile @Nullable Thread thread;

    public DiskThread(GuardedRunner runner, Runnable drain) {
        this.runner = runner;
        this.drain = drain;
    }

    /** Whether this is such a thread. If not, the loop will soon run on one. */
    public boolean isCurrent() {
        if (thread == Thread.currentThread()) {
            return true;
        }
        if (calls.getAndIncrement() == 0) {
            runner.execute(this::drainOnTask);
        }
        return false;
    }

    /** If another thread is still in the loop, that one takes this turn, and calls for the disk again. */
    private void drainOnTask() {
        for (int missed = calls.get(); missed != 0; missed = calls.addAndGet(-missed)) {
            thread = Thread.currentThread();
            drain.run();
            thread = null;
        }
    }
}
