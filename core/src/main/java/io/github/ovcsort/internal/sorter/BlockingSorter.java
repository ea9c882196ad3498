package io.github.ovcsort.internal.sorter;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.Rethrow;
import io.github.ovcsort.internal.checkpoint.Checkpoints;
import io.github.ovcsort.internal.checkpoint.Position;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.memory.Pipeline;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.task.Background;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Sorter} for a front end that may wait. One thread offers chunks and then reads results, while the library's own
 * threads do the work. An error from that thread's own work goes to {@link #fail}.
 *
 * @param <R> the type of the results
 */
public final class BlockingSorter<R> implements AutoCloseable {
    /** Where the figures for the statistics come from, if not from the sorter's own counts. */
    public record Counts(LongUnaryOperator in, LongUnaryOperator out) {
        public static final Counts OF_RECORDS = new Counts(read -> read, polled -> polled);
    }

    private final Sorter<R> sorter;
    private volatile Thread caller = Thread.currentThread();
    private final Semaphore news = new Semaphore(0);
    private final CompletableFuture<@Nullable Throwable> ended = new CompletableFuture<>();

    public BlockingSorter(SortConfig settings, Rules rules, Formatter<R> formatter) {
        this(settings, rules, formatter, Counts.OF_RECORDS);
    }

    public BlockingSorter(SortConfig settings, Rules rules, Formatter<R> formatter, Counts counts) {
        this(settings, rules, formatter, counts, null);
    }

    /** With {@code checkpoints} it spills to their directory, and starts from the one that they have found. */
    public BlockingSorter(SortConfig settings, Rules rules, Formatter<R> formatter, @Nullable Checkpoints checkpoints) {
        this(settings, rules, formatter, Counts.OF_RECORDS, checkpoints);
    }

    private BlockingSorter(
            SortConfig settings,
            Rules rules,
            Formatter<R> formatter,
            Counts counts,
            @Nullable Checkpoints checkpoints) {
        SortConfig onThisThread =
                settings.withPipeline(() -> Pipeline.of(caller).stages());
        Signals signals = new Signals(counts);
        this.sorter = checkpoints == null
                ? new Sorter<>(onThisThread, rules, formatter, Background.RUNNER, signals)
                : new Sorter<>(onThisThread, rules, formatter, Background.RUNNER, signals, checkpoints);
    }

    /** Makes this the thread that feeds and reads the sort, in place of the one that made it. */
    public void adopt() {
        caller = Thread.currentThread();
    }

    /** The sorter itself. Call its {@link Sorter#startReporting} when the work begins. */
    public Sorter<R> sorter() {
        return sorter;
    }

    /** Offers a chunk, and waits until the sort wants another. */
    public void add(Chunk chunk) {
        sorter.offer(chunk);
        awaitRoom();
    }

    /**
     * Makes a checkpoint of all the chunks so far. It counts a little later, when the disk has it.
     *
     * @param position is called on this thread, once every chunk has been read
     */
    public void checkpoint(Supplier<Position> position) {
        awaitRoom();
        sorter.engine().checkpoint(null);
        awaitRoom();
        sorter.engine().checkpoint(position.get());
        awaitRoom();
    }

    /** Waits until the sort wants another chunk. If it ends instead, this throws as {@link #next} does. */
    public void awaitRoom() {
        awaitUntil(sorter::hasRoom);
    }

    /** Has the chunks offered so far read, and waits as {@link #awaitRoom} does until one of them completes {@code read}. */
    public void awaitRead(CompletableFuture<?> read) {
        if (!read.isDone()) {
            sorter.flush();
            CompletableFuture<?> unused = read.thenRun(news::release);
            awaitUntil(read::isDone);
        }
    }

    private void awaitUntil(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            if (sorter.hasEnded()) {
                throwFailure();
                throw new CancellationException();
            }
            awaitNews();
        }
    }

    /**
     * Waits for the next result, once the input is complete. After the last it returns null, and the sort holds nothing.
     *
     * @throws CancellationException after {@link #cancel}; the error that ended the sort is thrown as it is
     */
    public @Nullable R next() {
        while (!sorter.hasEnded()) {
            R result = sorter.poll();
            if (result != null) {
                return result;
            }
            sorter.finishIfDrained();
            awaitNews();
        }
        throwFailure();
        return null;
    }

    private void awaitNews() {
        try {
            if (!sorter.hasEnded()) {
                news.acquire();
                news.drainPermits();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            sorter.fail(new SortException("The sort's thread was interrupted, so the sort has been given up.", e));
        }
    }

    private void throwFailure() {
        Throwable error = ended.join();
        if (error != null) {
            throw Rethrow.asItIs(error);
        }
        if (sorter.wasCancelled()) {
            throw new CancellationException();
        }
    }

    /** Ends the sort with an error, and throws it once all is released; or an earlier one, if the sort had ended. */
    public RuntimeException fail(Throwable error) {
        sorter.fail(error);
        throwFailure();
        throw Rethrow.asItIs(error);
    }

    /** Has the sort stop within one slice. Any thread may call it, and it does not wait. */
    public void cancel() {
        sorter.cancel();
    }

    /** Cancels the sort unless it has ended, and waits until it holds nothing. */
    @Override
    public void close() {
        cancel();
        // A listener may close the sort, and the clean-up waits for that listener, or is its caller.
        if (!sorter.isInListener() && !Background.ownsCurrentThread()) {
            ended.join();
        }
    }

    private final class Signals implements Sorter.FrontEnd {
        private final Counts counts;

        Signals(Counts counts) {
            this.counts = counts;
        }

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

        @Override
        public long recordsIn(long read) {
            return counts.in().applyAsLong(read);
        }

        @Override
        public long recordsOut(long polled) {
            return counts.out().applyAsLong(polled);
        }
    }
}
