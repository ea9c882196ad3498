package io.github.ovcsort.reactor.internal.drain;

import io.github.ovcsort.internal.task.GuardedRunner;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Moves a {@link DrainLoop} to a thread that may wait for the disk. */
public final class DiskThread {
    private static final long TURN_NANOS = 20_000_000;

    private final GuardedRunner runner;
    private final Runnable drain;
    private final AtomicInteger calls = new AtomicInteger();
    private volatile @Nullable Thread thread;
    private volatile @Nullable Thread caller;
    private volatile long since;

    /** A scheduler that runs its tasks within the call, as one with virtual time does, has no other thread to give. */
    private volatile boolean isAnyThread;

    public DiskThread(GuardedRunner runner, Runnable drain) {
        this.runner = runner;
        this.drain = drain;
    }

    /** Whether this is such a thread. If not, the loop will soon run on one. */
    public boolean isCurrent() {
        if (thread == Thread.currentThread()) {
            return true;
        }
        if (!isAnyThread && calls.getAndIncrement() == 0) {
            caller = Thread.currentThread();
            runner.execute(this::drainOnTask);
            caller = null;
        }
        return isAnyThread;
    }

    /** Has the loop go to the back of the scheduler's queue, if it has had this thread for a while. */
    public void endTurnIfDue() {
        if (thread == Thread.currentThread() && System.nanoTime() - since > TURN_NANOS) {
            thread = null;
        }
    }

    /** If another thread is still in the loop, that one takes this turn, and calls for the disk again. */
    private void drainOnTask() {
        if (caller == Thread.currentThread()) {
            isAnyThread = true;
            return;
        }
        int answered = calls.get();
        since = System.nanoTime();
        thread = Thread.currentThread();
        drain.run();
        thread = null;
        if (calls.addAndGet(-answered) != 0) {
            runner.execute(this::drainOnTask);
        }
    }
}
