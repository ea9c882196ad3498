package io.github.ovcsort.files.internal.flow;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/** Runs work that blocks. A cancel raises a flag for it to see: an interrupt would close its channels in mid-write. */
public final class BlockingJob<T> extends SerialTask {
    private final Function<BooleanSupplier, T> job;
    private final MonoSink<T> result;
    private volatile boolean cancelled;

    private BlockingJob(Function<BooleanSupplier, T> job, MonoSink<T> result) {
        this.job = job;
        this.result = result;
    }

    /** {@code job} is given a test for whether it has been cancelled. */
    public static <T> Mono<T> run(Function<BooleanSupplier, T> job) {
        return Mono.create(result -> {
            BlockingJob<T> task = new BlockingJob<>(job, result);
            result.onCancel(() -> task.cancelled = true);
            task.wake();
        });
    }

    @Override
    void work() {
        result.success(job.apply(() -> cancelled));
    }

    @Override
    void fail(Throwable failure) {
        if (!cancelled) {
            result.error(failure);
        }
    }
}
