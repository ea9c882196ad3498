package io.github.ovcsort.files.internal.flow;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import reactor.core.scheduler.Schedulers;

/** Work that may block. It runs on one thread at a time, after each {@link #wake}, and holds no thread in between. */
abstract class SerialTask implements Runnable {
    private final AtomicInteger wakes = new AtomicInteger();

    /** Does all that can be done for now. */
    abstract void work();

    /** Cleans up and reports. It is called in place of {@link #work}, or after that has thrown. */
    abstract void fail(Throwable failure);

    final void wake() {
        if (wakes.getAndIncrement() == 0) {
            try {
                Schedulers.boundedElastic().schedule(this);
            } catch (RejectedExecutionException e) {
                fail(e);
            }
        }
    }

    @Override
    public final void run() {
        for (int seen = wakes.get(); seen != 0; seen = wakes.addAndGet(-seen)) {
            try {
                work();
            } catch (Throwable failure) {
                // Errors too: left to the scheduler, they would leave the file open and the subscriber waiting.
                fail(failure);
            }
        }
    }
}
