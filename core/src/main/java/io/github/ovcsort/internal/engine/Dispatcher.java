package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.bytes.Seam;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Shares a sort's jobs among its tasks. Whichever task is free takes the next job, and a task that finds none ends, so
 * no thread is ever parked here.
 *
 * <p>Taking a job and stopping allocate nothing, so that a task can reach the clean-up when the heap is full.
 */
final class Dispatcher {
    /** Batches are sorted side by side. Every other job runs on one thread at a time. */
    enum Job {
        CLEAN_UP,
        REPORT,
        /** Runs the source, for as long as there is room. */
        FEED,
        /** Runs the subscriber, for as long as there is output. */
        EMIT,
        SORT_BATCH,
        LANE
    }

    /** The sort that the jobs belong to. */
    interface Owner {
        void run(Job job);

        void onFailure(Throwable error);

        /** Whether another sort is waiting for this one's jobs. */
        boolean isPressed();
    }

    /** Feeding and emitting cannot be shared out, so they go first, unless that would leave the others to nobody. */
    private static final Job[] USERS_FIRST = Job.values();

    private static final Job[] USERS_LAST = {Job.CLEAN_UP, Job.REPORT, Job.SORT_BATCH, Job.LANE, Job.FEED, Job.EMIT};

    /** After this long a task goes to the back of its runner's queue, which other sorts may be waiting in. */
    private static final long TURN_NANOS = 50_000_000;

    private final Owner owner;
    private final GuardedRunner runner;
    private final int parallelism;
    private final Map<Job, Count> counts = new EnumMap<>(Job.class);

    private int queuedTasks;
    private int runningJobs;
    private boolean stopped;
    private volatile boolean hasNews;

    private static final class Count {
        int wanted;
        int running;
    }

    Dispatcher(Owner owner, TaskRunner runner, int parallelism) {
        this.owner = owner;
        this.runner = new GuardedRunner(runner, owner::onFailure);
        this.parallelism = parallelism;
        for (Job job : USERS_FIRST) {
            counts.put(job, new Count());
        }
    }

    /** Notes that a job should run. It starts with the next {@link #dispatch}, or when a task is free. */
    synchronized void want(Job job) {
        if (!stopped) {
            Count count = count(job);
            count.wanted = job == Job.SORT_BATCH ? count.wanted + 1 : 1;
            hasNews = true;
        }
    }

    /** Drops all jobs but the clean-up, and says whether that can run at once. */
    synchronized boolean stop() {
        for (Job job : USERS_FIRST) {
            count(job).wanted = 0;
        }
        want(Job.CLEAN_UP);
        stopped = true;
        return ready(Job.CLEAN_UP) > 0;
    }

    /** Starts tasks for the jobs that are wanted. The caller holds no lock, since a runner may run them at once. */
    void dispatch() {
        if (hasNews) {
            try {
                Seam.accept(Dispatcher::startTasks, this);
            } catch (OutOfMemoryError error) {
                owner.onFailure(error);
                // No task may be left to clean up. If one is running, this finds no job.
                runHere();
            }
        }
    }

    private void startTasks() {
        while (hasNews) {
            Task task = nextTask();
            if (task != null) {
                task.start();
            }
        }
    }

    /** Runs a small sort's jobs on the caller's thread. */
    void runHere() {
        for (Job job = takeHere(null); job != null; job = takeHere(job)) {
            run(job);
        }
    }

    private synchronized @Nullable Job takeHere(@Nullable Job finished) {
        finish(finished);
        for (Job job : USERS_LAST) {
            if (job != Job.REPORT && ready(job) > 0) {
                return begin(job);
            }
        }
        return null;
    }

    private synchronized @Nullable Task nextTask() {
        int ready = 0;
        for (Job job : USERS_FIRST) {
            ready += mayStart(job, runningJobs + queuedTasks) ? ready(job) : 0;
        }
        hasNews = ready > queuedTasks;
        if (!hasNews) {
            return null;
        }
        Task task = new Task();
        queuedTasks++;
        return task;
    }

    private int ready(Job job) {
        Count count = count(job);
        if (job == Job.CLEAN_UP) {
            // The source and the subscriber may take their time, and touch nothing that the clean-up frees.
            return runningJobs == runningForUsers() ? count.wanted : 0;
        }
        return job == Job.SORT_BATCH || count.running == 0 ? count.wanted : 0;
    }

    /** A source or a subscriber may block every task. One more then starts for whatever must not wait for them. */
    private boolean mayStart(Job job, int tasks) {
        if (tasks < parallelism) {
            return true;
        }
        if (tasks != runningForUsers() || job == Job.FEED || job == Job.EMIT) {
            return false;
        }
        return job == Job.CLEAN_UP || job == Job.REPORT || (ready(job) > 0 && owner.isPressed());
    }

    private int runningForUsers() {
        return count(Job.FEED).running + count(Job.EMIT).running;
    }

    private Job begin(Job job) {
        count(job).wanted--;
        count(job).running++;
        runningJobs++;
        return job;
    }

    private void finish(@Nullable Job job) {
        if (job != null) {
            count(job).running--;
            runningJobs--;
            hasNews = true;
        }
    }

    private Count count(Job job) {
        return Objects.requireNonNull(counts.get(job));
    }

    private void run(Job job) {
        try {
            owner.run(job);
        } catch (Throwable error) {
            owner.onFailure(error);
        }
    }

    private final class Task implements Runnable {
        private volatile @Nullable Thread starter;
        private boolean queued = true;

        void start() {
            starter = Thread.currentThread();
            try {
                runner.execute(this);
            } catch (OutOfMemoryError error) {
                leaveQueue();
                throw error;
            }
            starter = null;
        }

        @Override
        public void run() {
            // A runner that calls its tasks directly has no queue to go back to, only a deeper stack.
            boolean takesTurns = starter != Thread.currentThread();
            long start = System.nanoTime();
            Job job = take(null, true);
            while (job != null) {
                dispatch();
                Dispatcher.this.run(job);
                job = take(job, !takesTurns || System.nanoTime() - start < TURN_NANOS);
            }
            dispatch();
        }

        private void leaveQueue() {
            synchronized (Dispatcher.this) {
                queuedTasks -= queued ? 1 : 0;
                queued = false;
            }
        }

        private @Nullable Job take(@Nullable Job finished, boolean goOn) {
            synchronized (Dispatcher.this) {
                leaveQueue();
                hasNews = true;
                finish(finished);
                for (Job job : runningJobs == 0 ? USERS_LAST : USERS_FIRST) {
                    if ((goOn || stopped) && ready(job) > 0 && mayStart(job, runningJobs)) {
                        return begin(job);
                    }
                }
                return null;
            }
        }
    }
}
