package io.github.ovcsort.files.internal.flow;

import io.github.ovcsort.files.internal.bridge.SerialTask;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.OutOfLine;
import io.github.ovcsort.internal.bytes.Sizes;
import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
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

/**
 * Writes a stream to a file. Elements are encoded into chunks on the source's thread, and only whole chunks cross to
 * the task that owns the file. Demand is renewed while few bytes are waiting, so a slow disk slows the source.
 */
public final class Writing<T> extends SerialTask implements CoreSubscriber<T> {
    private static final int CHUNK = 240 * Sizes.KIB;
    private static final int MOST_WAITING = 4 * CHUNK;

    /** Short elements say nothing of the next ones, and all that were requested must be held. */
    private static final int LARGEST_REQUEST = 32;

    private final Path path;
    private final Consumer<String> notices;
    private final Encoder<? super T> encoder;
    private final MonoSink<Long> result;
    private final Queue<ByteSink> full = new ConcurrentLinkedQueue<>();
    private final Queue<ByteSink> spare = new ConcurrentLinkedQueue<>();
    private final AtomicLong waitingBytes = new AtomicLong();
    /** Set while the source has no demand. Whoever clears it makes the next request. */
    private final AtomicBoolean paused = new AtomicBoolean(true);

    private volatile @Nullable Subscription source;
    private volatile @Nullable Throwable error;
    private volatile boolean complete;
    private volatile boolean stopped;

    // The source's side.
    private ByteSink chunk = new ByteSink();
    private long count;
    private int demand;
    private int largestElement;

    // The task's side.
    private @Nullable Output output;
    private boolean done;

    private Writing(Path path, Consumer<String> notices, Encoder<? super T> encoder, MonoSink<Long> result) {
        this.path = path;
        this.notices = notices;
        this.encoder = encoder;
        this.result = result;
    }

    /** Gives the number of elements once the file is published. Each subscription gets an encoder of its own. */
    public static <T> Mono<Long> to(
            Path path, Consumer<String> notices, Publisher<? extends T> elements, Supplier<Encoder<T>> encoders) {
        return Mono.create(result -> {
            Writing<T> writing = new Writing<>(path, notices, encoders.get(), result);
            result.onCancel(writing::cancel);
            Flux.from(elements).subscribe(writing);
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
    public void onNext(T element) {
        if (stopped) {
            Operators.onDiscard(element, currentContext());
            return;
        }
        int before = chunk.size();
        try {
            encoder.encode(element, chunk);
            largestElement = Math.max(largestElement, chunk.size() - before);
            if (chunk.size() >= CHUNK) {
                OutOfLine.run(this::handOver);
            }
        } catch (Throwable e) {
            // Errors too: a source may pass them on to its thread, and never signal again.
            Operators.onDiscard(element, currentContext());
            stopSource();
            onError(e);
            return;
        }
        count++;
        if (--demand == 0) {
            paused.set(true);
            resume();
        }
    }

    private void handOver() {
        long waiting = waitingBytes.addAndGet(chunk.size());
        full.add(chunk);
        ByteSink reused = spare.poll();
        chunk = reused != null ? reused : new ByteSink();
        // Waking a thread costs as much as writing a chunk, so the task is left asleep until there are two.
        if (waiting >= MOST_WAITING / 2) {
            wake();
        }
    }

    private void resume() {
        Subscription subscription = source;
        if (subscription != null && waitingBytes.get() < MOST_WAITING && paused.compareAndSet(true, false)) {
            int wanted = count == 0 ? 1 : Math.max(1, Math.min(LARGEST_REQUEST, CHUNK / (largestElement + 1)));
            demand = wanted;
            subscription.request(wanted);
        }
    }

    @Override
    public void onError(Throwable failure) {
        if (error == null) {
            error = failure;
            wake();
        }
    }

    @Override
    public void onComplete() {
        full.add(chunk);
        complete = true;
        wake();
    }

    private void cancel() {
        stopSource();
        wake();
    }

    private void stopSource() {
        stopped = true;
        Subscription subscription = source;
        if (subscription != null) {
            subscription.cancel();
        }
    }

    @Override
    protected void work() {
        Throwable failure = error;
        if (failure != null) {
            fail(failure);
        } else if (stopped) {
            closeFile();
        } else if (!done) {
            output = output != null ? output : Output.to(path, notices);
            writeChunks(output);
        }
    }

    private void writeChunks(Output file) {
        boolean last = complete;
        for (ByteSink next = full.poll(); next != null && !stopped; next = full.poll()) {
            file.write(next.array(), 0, next.size());
            waitingBytes.addAndGet(-next.size());
            next.setSize(0);
            next.trimTo(2 * CHUNK);
            spare.add(next);
        }
        if (!last) {
            resume();
            return;
        }
        if (!stopped) {
            file.finish();
        }
        if (!stopped) {
            file.publish();
            closeFile();
            done = true;
            result.success(count);
        }
    }

    @Override
    protected void fail(Throwable failure) {
        if (!done) {
            done = true;
            full.clear();
            stopSource();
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
