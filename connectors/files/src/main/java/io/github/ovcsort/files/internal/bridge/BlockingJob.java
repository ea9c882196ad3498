package io.github.ovcsort.files.internal.bridge;

import io.github.ovcsort.files.internal.io.Cancellation;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/** Runs work that blocks. A cancel raises a flag for it to see: an interrupt would close its channels in mid-write. */
public final class BlockingJob<T> extends SerialTask {
    private final Function<? super Cancellation, T> job;
    private final MonoSink<T> result;
    private final Cancellation cancellation = new Cancellation();

    private BlockingJob(Function<? super Cancellation, T> job, MonoSink<T> result) {
        super(true);
        this.job = job;
        this.result = result;
    }

    /** {@code job} is given a test for whether it has been cancelled. */
    public static <T> Mono<T> run(Function<? super Cancellation, T> job) {
        return Mono.create(result -> {
            BlockingJob<T> task = new BlockingJob<>(job, result);
            result.onCancel(task.cancellation::cancel);
            task.wake();
        });
    }

    @Override
    protected void work() {
        result.success(job.apply(cancellation));
    }

    @Override
    protected void fail(Throwable failure) {
        if (!cancellation.getAsBoolean()) {
            result.error(failure);
        }
    }
}
