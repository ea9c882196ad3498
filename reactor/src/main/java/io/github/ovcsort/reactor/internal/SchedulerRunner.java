package io.github.ovcsort.reactor.internal;

import io.github.ovcsort.internal.engine.TaskRunner;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** Runs a sort's tasks on a scheduler. It never disposes a task: the interrupt would close the file in mid-write. */
final class SchedulerRunner implements TaskRunner {
    private final Context context;

    /** The default is looked up for the first task, so that a small sort never starts it. */
    private volatile @Nullable Scheduler scheduler;

    SchedulerRunner(@Nullable Scheduler scheduler, Context context) {
        this.scheduler = scheduler;
        this.context = context;
    }

    static Scheduler orDefault(@Nullable Scheduler scheduler) {
        return scheduler == null ? Schedulers.boundedElastic() : scheduler;
    }

    @Override
    public void execute(Runnable task) {
        Scheduler chosen = orDefault(scheduler);
        scheduler = chosen;
        try {
            chosen.schedule(task);
        } catch (RejectedExecutionException e) {
            throw Operators.onRejectedExecution(e, context);
        }
    }

    @Override
    public @Nullable RuntimeException shutDownError() {
        Scheduler chosen = scheduler;
        if (chosen == null || !chosen.isDisposed()) {
            return null;
        }
        return Operators.onRejectedExecution(
                new RejectedExecutionException("The scheduler " + chosen + " was disposed while a sort had work queued"
                        + " on it. Dispose it after its sorts have ended."),
                context);
    }
}
