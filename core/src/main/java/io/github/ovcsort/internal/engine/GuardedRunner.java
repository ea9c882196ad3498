package io.github.ovcsort.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Makes sure that every task runs. If its runner refuses a task, or is shut down while one is queued, the owner is told
 * and the tasks go to the library's own threads, where they can clean up.
 */
public final class GuardedRunner {
    private static final long WATCH_MILLIS = 200;

    private final Consumer<Throwable> onFailure;
    private final List<Queued> queued = new ArrayList<>();
    private TaskRunner runner;
    private boolean watching;

    public GuardedRunner(TaskRunner runner, Consumer<Throwable> onFailure) {
        this.runner = runner;
        this.onFailure = onFailure;
    }

    /** Starts a task soon. */
    public void execute(Runnable task) {
        Queued entry = new Queued(task);
        TaskRunner chosen;
        synchronized (this) {
            queued.add(entry);
            chosen = runner;
        }
        try {
            chosen.execute(entry);
            watch();
        } catch (Throwable error) {
            Background.offTimer(() -> abandon(chosen, error));
        }
    }

    /** Starts a task later. This much is safe under any lock. */
    public void executeAfter(long millis, Runnable task) {
        Background.after(millis, () -> execute(task));
    }

    /** Keeps an eye on the runner for as long as a task is queued there. */
    private void watch() {
        synchronized (this) {
            if (watching || queued.isEmpty()) {
                return;
            }
            watching = true;
        }
        Background.after(WATCH_MILLIS, this::check);
    }

    private void check() {
        TaskRunner watched;
        synchronized (this) {
            watching = false;
            if (queued.isEmpty()) {
                return;
            }
            watched = runner;
        }
        RuntimeException error = watched.shutDownError();
        if (error == null) {
            watch();
        } else {
            Background.offTimer(() -> abandon(watched, error));
        }
    }

    private void abandon(TaskRunner failed, Throwable error) {
        List<Queued> stranded;
        synchronized (this) {
            runner = Background.RUNNER;
            stranded = List.copyOf(queued);
            queued.clear();
        }
        onFailure.accept(error);
        for (Queued entry : stranded) {
            if (failed == Background.RUNNER) {
                // No thread is to be had at all.
                entry.task.run();
            } else {
                execute(entry.task);
            }
        }
    }

    private synchronized boolean take(Queued entry) {
        return queued.remove(entry);
    }

    /** One start of a task. It does nothing if the task has been moved to another runner meanwhile. */
    private final class Queued implements Runnable {
        private final Runnable task;

        Queued(Runnable task) {
            this.task = task;
        }

        @Override
        public void run() {
            if (take(this)) {
                Background.offTimer(task);
            }
        }
    }
}
