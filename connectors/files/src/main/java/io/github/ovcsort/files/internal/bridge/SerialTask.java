package io.github.ovcsort.files.internal.bridge;

import io.github.ovcsort.internal.task.GuardedRunner;
import io.github.ovcsort.reactor.internal.drain.SchedulerRunner;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import reactor.util.context.Context;

/** Work that runs on one thread at a time, after each {@link #wake}, and holds no thread in between. */
public abstract class SerialTask implements Runnable {
    private final AtomicInteger wakes = new AtomicInteger();

    /** Set if the scheduler refuses or drops the task, which then runs on another thread to clean up. */
    private volatile @Nullable Throwable refusal;

    private final Executor runner;

    /** Work that {@code blocks} runs on {@code boundedElastic}, and any other on a thread that wakes it. */
    protected SerialTask(boolean blocks) {
        this.runner = blocks
                ? new GuardedRunner(new SchedulerRunner(null, Context.empty()), error -> refusal = error)::execute
                : Runnable::run;
    }

    /** Does all that can be done for now. */
    protected abstract void work();

    /** Cleans up and reports. It is called in place of {@link #work}, or after that has thrown. */
    protected abstract void fail(Throwable failure);

    public final void wake() {
        if (wakes.getAndIncrement() == 0) {
            runner.execute(this);
        }
    }

    @Override
    public final void run() {
        for (int seen = wakes.get(); seen != 0; seen = wakes.addAndGet(-seen)) {
            try {
                Throwable refused = refusal;
                if (refused == null) {
                    work();
                } else {
                    fail(refused);
                }
            } catch (Throwable failure) {
                // Errors too: left to the scheduler, they would leave the file open and the subscriber waiting.
                fail(failure);
            }
        }
    }
}
