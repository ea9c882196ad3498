package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.bytes.OutOfLine;
import io.github.ovcsort.internal.bytes.Rethrow;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.sorter.Sorter;
import io.github.ovcsort.internal.task.Background;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Gives elements to a sorter, as chunks. One thread at a time uses it.
 *
 * <p>An element is encoded as it arrives, since its source may reuse or release it, and since handing it to another core
 * costs more than most encoding does. Where the {@link EncodingCost} is high, elements that cannot change wait for a task.
 */
public final class ElementIntake<T> {
    /** Where the elements come from. Any thread may call it. */
    public interface Source<T> {
        /** Takes back an element that will never be encoded. */
        default void discard(T element) {}

        /** The error to end the sort with, for one that encoding this element has thrown. */
        default Throwable explain(Throwable error, T element) {
            return error;
        }
    }

    /** The most elements that are asked for at a time, and so the most that can be waiting outside the budget. */
    private static final int MAX_DEMAND = 64;

    /** Elements that wait for a task are encoded after this long, even if they make no full batch. */
    private static final long FLUSH_MILLIS = 250;

    private final SortFormat<T, ?> format;
    private final RecordLimit limit;
    private final Sorter<?> sorter;
    private final Source<T> source;
    private final SortFormat.Writer<T> writer;
    private final boolean dropsAll;
    private final EncodingCost cost = new EncodingCost();
    private final AtomicBoolean flushIsDue = new AtomicBoolean();

    /** Batches to fill again. The budget no longer pays for them, so the collector may take them. */
    private final Queue<WeakReference<Batch>> copied = new ConcurrentLinkedQueue<>();

    private Batch encoded;
    private int chunkBytes = MemoryPlan.SMALL_BYTES;
    private boolean small = true;
    private boolean hasDeferred;
    private boolean failed;
    private int largestRecord;
    private long count;

    public ElementIntake(SortFormat<T, ?> format, Sorter<?> sorter, Source<T> source) {
        this.format = format;
        this.limit = format.settings().recordLimit();
        this.sorter = sorter;
        this.source = source;
        this.writer = format.newWriter(sorter, source, true);
        this.dropsAll = format.rules().limit() == 0;
        this.encoded = new Batch(limit.newSink(), Long.MAX_VALUE);
        format.releases().pinIn(sorter);
    }

    /** The elements taken. Another thread may see an earlier figure. */
    public long count() {
        return count;
    }

    /** How many elements may be on their way: one at first, and few if they are large. */
    public int prefetch() {
        long fit = limit.bytes() / (1L + Math.max(largestRecord, encoded.largestRecord()));
        return (int) Math.max(1, Math.min(Math.min(fit, 4 * count), MAX_DEMAND));
    }

    /** Takes an element. It is encoded or discarded, now or later. If that fails, the sort does. */
    public void add(T element) {
        if (failed || sorter.hasEnded()) {
            source.discard(element);
            return;
        }
        count++;
        try {
            if (dropsAll) {
                source.discard(element);
            } else if (cost.isWatching()) {
                addWhileWatching(element);
            } else {
                writer.write(element, count, encoded);
            }
        } catch (Throwable error) {
            fail(source.explain(error, element));
            return;
        }
        if (encoded.sink().size() >= chunkBytes || encoded.count() > MemoryPlan.SMALL_RECORDS) {
            OutOfLine.run(this::offerEncoded);
        }
    }

    private void addWhileWatching(T element) {
        long heapBytes = cost.defersNext() ? Immutables.heapBytes(element) : Immutables.CAN_CHANGE;
        if (heapBytes == Immutables.CAN_CHANGE) {
            long began = cost.beginElement();
            writer.write(element, count, encoded);
            cost.endElement(began);
            return;
        }
        if (encoded.count() > 0) {
            offerEncoded();
        }
        hasDeferred = true;
        sorter.offer(new Unencoded(element, count, heapBytes));
        if (!flushIsDue.get() && flushIsDue.compareAndSet(false, true)) {
            Background.later(FLUSH_MILLIS, () -> {
                flushIsDue.set(false);
                sorter.flush();
            });
        }
    }

    /** An element that waits for a task may fail too, and comes first. So the error then takes its turn as a chunk. */
    private void fail(Throwable error) {
        if (!hasDeferred || !(error instanceof RuntimeException inOrder)) {
            sorter.fail(error);
            return;
        }
        failed = true;
        sorter.offer(Chunk.failing(inOrder));
        sorter.flush();
    }

    private void offerEncoded() {
        Batch full = encoded;
        small = false;
        format.releases().updatePinned();
        largestRecord = Math.max(largestRecord, full.largestRecord());
        cost.endChunk(full.sink().size(), sorter.tasks() > 1);
        chunkBytes = sorter.chunkBytes();
        encoded = emptyBatch();
        encoded.sink().resize(chunkBytes + Math.min(largestRecord, chunkBytes));
        encoded.expect(full.count());
        sorter.offer(Chunk.of(full, () -> copied.add(new WeakReference<>(full))));
    }

    private Batch emptyBatch() {
        for (WeakReference<Batch> old = copied.poll(); old != null; old = copied.poll()) {
            Batch batch = old.get();
            if (batch != null) {
                batch.reset(Long.MAX_VALUE, Tails.NONE, null);
                return batch;
            }
        }
        return new Batch(limit.newSink(), Long.MAX_VALUE);
    }

    /** Ends the input. A small one is sorted before this returns. */
    public void complete() {
        Batch last = encoded;
        encoded = new Batch(limit.newSink(), 0);
        if (small) {
            sorter.completeSmall(last);
        } else {
            format.releases().updatePinned();
            sorter.offer(Chunk.of(last));
            sorter.complete();
        }
    }

    /** An element that cannot change, and so can wait. */
    private final class Unencoded implements Chunk {
        private final long number;
        private final long heapBytes;
        private @Nullable T element;

        Unencoded(T element, long number, long heapBytes) {
            this.element = element;
            this.number = number;
            this.heapBytes = heapBytes;
        }

        @Override
        public long size() {
            return heapBytes + 48;
        }

        @Override
        public boolean readInto(Batch batch) {
            T taken = Objects.requireNonNull(element);
            element = null;
            try {
                format.newWriter(sorter, source, false).write(taken, number, batch);
                format.releases().updatePinned();
            } catch (RuntimeException error) {
                throw Rethrow.asItIs(source.explain(error, taken));
            }
            return true;
        }

        @Override
        public void discard() {
            if (element != null) {
                source.discard(element);
            }
        }
    }
}
