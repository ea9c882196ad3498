package io.github.ovcsort.internal.task;

import org.jspecify.annotations.Nullable;

/** A short piece of a sort's work. It is chosen under the sort's lock, and then any task may run it. */
public interface Job extends Step {
    /** Does the work, with no lock held. What it uses, no other job does until this one has finished. */
    void run();

    /**
     * Hands in the result, under the lock. It is skipped once the sort has ended.
     *
     * @return the job that the same task should run next, while its input is in that core's cache
     */
    @Nullable
    Job finish();
}
