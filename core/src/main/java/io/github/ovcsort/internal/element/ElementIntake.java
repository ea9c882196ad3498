package io.github.ovcsort.internal.element;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.OutOfLine;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.codec.object.Immutables;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.InMemorySort;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.sorter.Sorter;
import io.github.ovcsort.internal.task.Background;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives elements to a sorter, as chunks. One thread at a time uses it.
 *
 * <p>An element's key is written as it arrives. So is its payload if it can change, since its source may reuse it. One that
 * cannot change waits in an {@link ElementChunk} for as long as the whole input may fit, and is never copied if it does.
 */
public final class ElementIntake<T, R> {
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

    /** Elements wait no longer than this for a user's codec, whose error must arrive although the source is silent. */
    private static final long FLUSH_MILLIS = 250;

    /**
     * No more elements are held as they are. Beyond that, the collector spends more on moving them than a copy would cost,
     * and the one job that sorts them could not be shared out.
     */
    private static final int MOST_HELD = 1 << 17;

    private final SortFormat<T, R> format;
    private final Sorter<R> sorter;
    private final Source<T> source;
    private final Rules rules;
    private final RecordLimit limit;
    private final SortFormat.Writer<T> writer;
    private final boolean hasUsersCodec;

    /** Null once an element must be encoded as it arrives. */
    private @Nullable ElementFormat<T> deferring;

    /** What puts an element into the chunk. The JIT compiler compiles each such step once, apart from the source. */
    private Consumer<T> step;

    // The chunk being filled: its records, or only the keys of its elements.
    private Batch records;
    private @Nullable ElementChunk<T> elements;
    private long chunkBytes = MemoryPlan.SMALL_BYTES;
    private long deferredBytes;

    /** Batches to fill again. The budget no longer pays for them, so the collector may take them. */
    private @Nullable Queue<WeakReference<Batch>> copied;

    /** Whether no chunk has been offered. */
    private boolean small = true;

    /** Whether the whole input may yet be sorted as it is, without runs. */
    private boolean holding;

    private long heldBytes;
    private boolean flushIsDue;
    private int flushes;
    private boolean failed;
    private long largest;
    private long count;

    public ElementIntake(SortFormat<T, R> format, Rules rules, Sorter<R> sorter, Source<T> source) {
        this.format = format;
        this.sorter = sorter;
        this.source = source;
        this.rules = rules;
        this.limit = format.limit();
        this.writer = format.newWriter(sorter, source);
        this.records = new Batch(limit.newSink(), Long.MAX_VALUE);
        this.deferring = format.deferring();
        this.hasUsersCodec = deferring != null && deferring.spec().hasUsersCodec();
        this.holding = !rules.inArrivalOrder() && !format.releases().hasReferences();
        this.step = beginChunk(deferring != null && deferring.sortsByReference(), 0);
        format.releases().pinIn(sorter);
    }

    /** The elements taken. Another thread may see an earlier figure. */
    public long count() {
        return count;
    }

    /** How many elements may be on their way: one at first, and few if they are large. */
    public int prefetch() {
        long fit = limit.bytes() / (1 + Math.max(largest, records.largestRecord()));
        return (int) Math.max(1, Math.min(Math.min(fit, 16 * count), MAX_DEMAND));
    }

    /** Takes an element. It is held, encoded or discarded. If that fails, the sort does. */
    public void add(T element) {
        if (hasUsersCodec) {
            synchronized (this) {
                take(element);
            }
        } else {
            take(element);
        }
    }

    private void take(T element) {
        if (failed || sorter.hasEnded()) {
            source.discard(element);
            return;
        }
        count++;
        try {
            OutOfLine.accept(step, element);
        } catch (Throwable error) {
            fail(source.explain(error, element));
            return;
        }
        if (records.sink().size() + deferredBytes >= chunkBytes || records.count() > MemoryPlan.SMALL_RECORDS) {
            OutOfLine.run(() -> nextChunk(true));
        }
    }

    private void encode(T element) {
        writer.write(element, count, records);
    }

    /** Writes only the key. An element that can change is encoded, and so is one whose record may be too large. */
    private void defer(T element) {
        long heapBytes = Immutables.heapBytes(element);
        if (heapBytes > limit.bytes() / 4) {
            stopDeferring();
            encode(element);
        } else if (writer.writeKey(element, count, heapBytes, records)) {
            requireNonNull(elements).add(element, heapBytes);
            deferredBytes += heapBytes / ElementChunk.HEAP_PER_BYTE;
            largest = Math.max(largest, heapBytes / 2);
        }
    }

    private void stopDeferring() {
        ElementChunk<T> earlier = requireNonNull(elements);
        deferring = null;
        if (records.count() > 0 && !small) {
            nextChunk(false);
            return;
        }
        if (records.count() > 0) {
            records = new Batch(limit.newSink(), Long.MAX_VALUE);
            earlier.readInto(records);
        }
        step = beginChunk(false, 0);
    }

    /** An element that waits for a user's codec may fail too, and comes first. So the error then takes its turn as a chunk. */
    private void fail(Throwable error) {
        if (!hasUsersCodec || small || !(error instanceof RuntimeException inOrder)) {
            sorter.fail(error);
            return;
        }
        failed = true;
        holding = false;
        offer();
        sorter.offer(Chunk.failing(inOrder));
        sorter.flush();
    }

    private void nextChunk(boolean mayDefer) {
        int expected = records.count();
        int bytes = records.sink().size();
        boolean hadPayloads = expected == 0 || records.hasPayload(0);
        offer();
        chunkBytes = sorter.chunkBytes();
        // A user's codec may be slow, so the tasks share that work. The built-in one is fastest while the element is in
        // cache.
        boolean defers = mayDefer
                && deferring != null
                && (hasUsersCodec ? hadPayloads && sorter.tasks() > 1 : holding && elements != null);
        records = emptyBatch(
                defers ? Math.min(bytes + bytes / 8, chunkBytes) : chunkBytes + Math.min(largest, chunkBytes),
                expected);
        step = beginChunk(defers, expected);
        if (defers && hasUsersCodec) {
            flushLater();
        }
    }

    /** Returns the step for the new chunk. */
    private Consumer<T> beginChunk(boolean defers, int expected) {
        deferredBytes = 0;
        elements = defers ? new ElementChunk<>(requireNonNull(deferring), source, count + 1, records, expected) : null;
        if (rules.limit() == 0) {
            return source::discard;
        }
        return defers ? this::defer : this::encode;
    }

    private void offer() {
        Batch full = records;
        Chunk chunk = elements != null ? elements : Chunk.of(full, () -> keepForReuse(full));
        small = false;
        largest = Math.max(largest, full.largestRecord());
        // A comparator has encoded elements decoded again, all at once.
        boolean decodes = elements == null && rules.tails().hasTails();
        long tailBytes = decodes ? rules.tails().tailBytes(full.recordBytes(), full.count()) : 0;
        long bytes = chunk.size() + full.cost() + tailBytes;
        heldBytes += bytes;
        holding &= heldBytes <= mostHeld() && count <= MOST_HELD;

        format.releases().updatePinned();
        if (holding) {
            sorter.hold(chunk, bytes);
        } else {
            sorter.offer(chunk);
        }
    }

    /** Beyond a few batches, tasks sort encoded records sooner, and a sort that drops records learns which to drop. */
    private long mostHeld() {
        if (hasUsersCodec && elements != null) {
            return 0;
        }
        long memory = format.usableMemory();
        if (elements == null || rules.collapses() || rules.limit() != Rules.NO_LIMIT) {
            return Math.min(memory / 8, 5L * Sizes.MIB);
        }
        return memory / 4 * 3;
    }

    private void keepForReuse(Batch batch) {
        if (copied != null) {
            copied.add(new WeakReference<>(batch));
        }
    }

    private Batch emptyBatch(long bytes, int expected) {
        copied = copied == null ? new ConcurrentLinkedQueue<>() : copied;
        Batch batch = null;
        for (WeakReference<Batch> old; batch == null && (old = copied.poll()) != null; ) {
            batch = old.get();
        }
        batch = batch == null ? new Batch(limit.newSink(), Long.MAX_VALUE) : batch;
        batch.reset(Long.MAX_VALUE, Tails.NONE, null);
        batch.sink().resize((int) bytes);
        batch.expect(expected);
        return batch;
    }

    private void flushLater() {
        if (!flushIsDue) {
            flushIsDue = true;
            long first = requireNonNull(elements).firstNumber;
            Background.later(FLUSH_MILLIS, () -> flush(first));
        }
    }

    /**
     * Passes on the elements that wait for a user's codec, or discards them if the sort has ended. A source that fills no chunk
     * in this time, twice, has its next one encoded on arrival, or the runs would be tiny.
     */
    private synchronized void flush(long firstNumber) {
        flushIsDue = false;
        if (elements == null || failed) {
            sorter.flush();
        } else if (sorter.hasEnded()) {
            elements.discard();
        } else if (elements.firstNumber == firstNumber && sorter.hasRoom()) {
            nextChunk(++flushes % 2 == 1);
            sorter.flush();
        } else {
            flushLater();
        }
    }

    /** Ends the input. A small one is sorted before this returns. */
    public void complete() {
        if (small) {
            sorter.completeSmall(elements != null ? sort(List.of(elements)) : new SmallSort<>(records, rules, format));
        } else {
            completeLarge();
        }
        // The result, once it is polled, is all that keeps the elements.
        elements = null;
        records = new Batch(limit.newSink(), 0);
    }

    private void completeLarge() {
        synchronized (this) {
            if (!failed) {
                offer();
            }
            elements = null;
        }
        sorter.completeHeld(holding ? this::sort : null);
    }

    @SuppressWarnings("unchecked") // Only an ElementFormat defers, and its results are lists of elements.
    private InMemorySort<R> sort(List<Chunk> chunks) {
        ElementFormat<T> deferred = deferring;
        if (deferred != null && deferred.sortsByReference()) {
            return (InMemorySort<R>) new ReferenceSort<>(deferred, (List<ElementChunk<T>>) (List<?>) chunks);
        }
        Batch all = new Batch(new ByteSink(), Long.MAX_VALUE);
        all.sink().resize((int) chunks.stream().mapToLong(Chunk::size).sum());
        chunks.forEach(chunk -> chunk.readInto(all));
        return new SmallSort<>(all, rules, format);
    }
}
