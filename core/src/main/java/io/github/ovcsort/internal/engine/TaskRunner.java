package io.github.ovcsort.internal.engine;

import org.jspecify.annotations.Nullable;

/** The threads that a sort's tasks run on. They may block on the disk. */
public interface TaskRunner {
    /** Starts a task soon, or throws. */
    void execute(Runnable task);

    /** The error to fail with if the runner has been shut down, which drops its queued tasks without a word. */
    default @Nullable RuntimeException shutDownError() {
        return null;
    }
}
