package io.github.ovcsort.files.internal.flow;

import io.github.ovcsort.files.internal.bridge.SerialTask;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.internal.bytes.Sizes;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/** Stores the buffers of an {@link Encoding} in a file. It asks for another once one is written, so a slow disk slows the source. */
public final class Writing extends SerialTask implements CoreSubscriber<ByteBuffer> {
    /** Waking a thread costs as much as writing a smaller chunk. */
    private static final int CHUNK = 240 * Sizes.KIB;

    private final Path path;
    private final Consumer<String> notices;
    private final MonoSink<Long> result;
    private final LongSupplier count;
    private final Queue<ByteBuffer> unwritten = new ConcurrentLinkedQueue<>();

    private volatile Subscription source = Operators.emptySubscription();
    private volatile @Nullable Throwable error;
    private volatile boolean complete;
    private volatile boolean stopped;

    // The task's side.
    private @Nullable Output output;
    private boolean done;

    private Writing(Path path, Consumer<String> notices, MonoSink<Long> result, LongSupplier count) {
        super(true);
        this.path = path;
        this.notices = notices;
        this.result = result;
        this.count = count;
    }

    /** Gives the number of elements once the file is published. Each subscription gets an encoder of its own. */
    public static <T> Mono<Long> to(
            Path path, Consumer<String> notices, Publisher<? extends T> elements, Supplier<Encoder<T>> encoders) {
        return Mono.create(result -> {
            AtomicLong count = new AtomicLong();
            Writing writing = new Writing(path, notices, result, count::get);
            result.onCancel(writing::cancel);
            Flux<T> counted = Flux.<T>from(elements).doOnNext(element -> count.lazySet(count.get() + 1));
            Encoding.of(counted, encoders, CHUNK, true).subscribe(writing);
        });
    }

    @Override
    public Context currentContext() {
        return Context.of(result.contextView());
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        source = subscription;
        if (stopped) {
            subscription.cancel();
        }
        wake();
    }

    @Override
    public void onNext(ByteBuffer buffer) {
        unwritten.add(buffer);
        wake();
    }

    @Override
    public void onError(Throwable failure) {
        error = failure;
        wake();
    }

    @Override
    public void onComplete() {
        complete = true;
        wake();
    }

    private void cancel() {
        stopped = true;
        source.cancel();
        wake();
    }

    @Override
    protected void work() {
        Throwable failure = error;
        if (failure != null) {
            fail(failure);
        } else if (stopped) {
            closeFile();
        } else if (!done) {
            if (output == null) {
                output = Output.to(path, notices);
                source.request(1);
            }
            writeBuffers(output);
        }
    }

    private void writeBuffers(Output file) {
        boolean last = complete;
        for (ByteBuffer next = unwritten.poll(); next != null && !stopped; next = unwritten.poll()) {
            file.write(next.array(), next.arrayOffset() + next.position(), next.remaining());
            source.request(1);
        }
        if (last && !stopped) {
            file.finish();
        }
        if (last && !stopped) {
            file.publish();
            closeFile();
            done = true;
            result.success(count.getAsLong());
        }
    }

    @Override
    protected void fail(Throwable failure) {
        if (!done) {
            done = true;
            source.cancel();
            closeFile();
            result.error(failure);
        }
    }

    private void closeFile() {
        if (output != null) {
            output.close();
            output = null;
        }
    }
}
