package io.github.ovcsort.internal.engine;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.Rethrow;
import java.util.Objects;
import java.util.Spliterator;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A sort driven by the thread that reads its result. That thread also reads the source, and waits when it has to. */
public final class BlockingSort<T> implements Spliterator<T> {
    private final Stream<? extends T> source;
    private final Sort<T> sort;
    private final Semaphore news = new Semaphore(0);
    private final CompletableFuture<@Nullable Throwable> ended = new CompletableFuture<>();

    private boolean started;
    private volatile boolean closed;

    private BlockingSort(SortSpec<T> spec, Stream<? extends T> source) {
        this.source = source;
        this.sort = new Sort<>(spec, task -> Background.RUNNER.execute(task), new Signals());
    }

    /** A stream that sorts its source when its first element is asked for. Closing it closes the source. */
    public static <T> Stream<T> stream(SortSpec<T> spec, Stream<? extends T> source) {
        BlockingSort<T> sorted = new BlockingSort<>(spec, source);
        return StreamSupport.stream(sorted, false).onClose(sorted::close).onClose(source::close);
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        T element = next();
        if (element != null) {
            action.accept(element);
        }
        return element != null;
    }

    private @Nullable T next() {
        try {
            if (!started) {
                started = true;
                readSource();
            }
            while (!sort.hasEnded()) {
                T element = sort.poll();
                if (element != null) {
                    return element;
                }
                sort.finishIfDrained();
                awaitNews();
            }
        } catch (Throwable error) {
            sort.fail(error);
        }
        Throwable error = ended.join();
        if (error != null) {
            throw Rethrow.asItIs(error);
        }
        if (closed) {
            throw closedError();
        }
        return null;
    }

    private void readSource() {
        sort.startReporting();
        source.sequential().forEachOrdered(element -> {
            awaitRoom();
            sort.add(Objects.requireNonNull(element, "A sort takes no null element. Filter them out, or wrap them."));
        });
        awaitRoom();
        sort.complete();
    }

    private void awaitRoom() {
        while (!sort.hasRoom()) {
            if (sort.hasEnded()) {
                // This only leaves the source's loop. The reason for the end is thrown in its place.
                throw closedError();
            }
            awaitNews();
        }
    }

    private void awaitNews() {
        try {
            if (!sort.hasEnded()) {
                news.acquire();
                news.drainPermits();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SortException("The sort's thread was interrupted, so the sort has been given up.", e);
        }
    }

    private void close() {
        closed = true;
        sort.cancel();
        // A listener may close the stream from a task, and the clean-up waits for that task.
        if (!Background.ownsCurrentThread()) {
            ended.join();
        }
    }

    private static IllegalStateException closedError() {
        return new IllegalStateException("The sorted stream has been closed. Read it before closing it.");
    }

    @Override
    public @Nullable Spliterator<T> trySplit() {
        return null;
    }

    @Override
    public long estimateSize() {
        return Long.MAX_VALUE;
    }

    @Override
    public int characteristics() {
        return ORDERED | NONNULL;
    }

    private final class Signals implements Sort.Listener {
        @Override
        public void onRoom() {
            news.release();
        }

        @Override
        public void onOutput() {
            news.release();
        }

        @Override
        public void onEnd(@Nullable Throwable error) {
            ended.complete(error);
            news.release();
        }
    }
}
