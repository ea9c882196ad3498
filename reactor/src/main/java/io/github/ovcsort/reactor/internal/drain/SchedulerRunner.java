package io.github.ovcsort.reactor.internal.drain;

import io.github.ovcsort.internal.task.TaskRunner;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** Runs a sort's tasks on a scheduler. It never disposes a task: the interrupt would close the file in mid-write. */
public final class SchedulerRunner implements TaskRunner {
    /** The shared scheduler queues a task for one thread, which may be waiting for that very task. */
    private static final long SHARED_PATIENCE_MILLIS = 100;

    /** A scheduler of the user's own was chosen for a reason, so it is left only when it is plainly blocked. */
    private static final long OWN_PATIENCE_MILLIS = 5000;

    private static final long TURN_NANOS = 50_000_000;

    private final Context context;
    private final @Nullable Scheduler given;

    /** The default is looked up for the first task, so that a small sort never starts it. */
    private volatile @Nullable Scheduler scheduler;

    public SchedulerRunner(@Nullable Scheduler scheduler, Context context) {
        this.given = scheduler;
        this.context = context;
    }

    public static Scheduler orDefault(@Nullable Scheduler scheduler) {
        return scheduler == null ? Schedulers.boundedElastic() : scheduler;
    }

    @Override
    public void execute(Runnable task) {
        Scheduler chosen = Objects.requireNonNullElseGet(scheduler, () -> orDefault(given));
        scheduler = chosen;
        try {
            chosen.schedule(task);
        } catch (RejectedExecutionException e) {
            throw Operators.onRejectedExecution(e, context);
        }
    }

    @Override
    public long patienceMillis() {
        return given == null ? SHARED_PATIENCE_MILLIS : OWN_PATIENCE_MILLIS;
    }

    @Override
    public long turnNanos() {
        return TURN_NANOS;
    }

    @Override
    public @Nullable RuntimeException shutDownError() {
        Scheduler chosen = given == null ? scheduler : given;
        if (chosen == null || !chosen.isDisposed()) {
            return null;
        }
        return Operators.onRejectedExecution(
                new RejectedExecutionException("The scheduler " + chosen + " was disposed while ovc-sort had work"
                        + " on it. Dispose it after that work has ended."),
                context);
    }
}
