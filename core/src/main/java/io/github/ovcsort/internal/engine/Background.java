package io.github.ovcsort.internal.engine;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The library's own threads. They are daemons, start when first needed, and end when they have been idle a minute. */
final class Background {
    private static final ExecutorService WORKERS = Executors.newCachedThreadPool(daemons("ovc-sort-"));
    private static final ScheduledThreadPoolExecutor TIMER =
            new ScheduledThreadPoolExecutor(1, daemons("ovc-sort-timer-"));

    /** Runs the blocking API's tasks, and cleans up after a sort whose own runner has failed. */
    static final TaskRunner RUNNER = WORKERS::execute;

    static {
        TIMER.setKeepAliveTime(1, TimeUnit.MINUTES);
        TIMER.allowCoreThreadTimeOut(true);
    }

    private Background() {}

    /** Runs something brief later, on a thread that all sorts share. */
    @SuppressWarnings("FutureReturnValueIgnored") // The callers' tasks report their own failures.
    static void after(long millis, Runnable brief) {
        TIMER.schedule(brief, millis, TimeUnit.MILLISECONDS);
    }

    private static ThreadFactory daemons(String prefix) {
        AtomicInteger count = new AtomicInteger();
        return task -> {
            Thread thread = new Thread(null, task, prefix + count.incrementAndGet(), 0, false);
            thread.setDaemon(true);
            return thread;
        };
    }
}
