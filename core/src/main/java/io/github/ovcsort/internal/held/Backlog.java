package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.records.RecordView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Elements that wait for their time, and come out by time and then by arrival. They are kept as they are until they
 * outgrow the budget, and then all become one run on disk.
 *
 * @param <T> the type of the elements
 */
public final class Backlog<T> {
    /** A {@link Waiting}, and its places in the queue and in the list that a spill sorts. */
    private static final int ENTRY_BYTES = 64;

    /** After so many arrivals it looks whether a burst has left the queue or a file far too large. */
    private static final int TIDY_EVERY = 256;

    private final Holder holder;
    private final Records<T> records;
    private final HeldMemory memory;
    private final TimedRuns runs;

    private PriorityQueue<Waiting<T>> queue = new PriorityQueue<>();
    private long weight;
    private long arrivals;
    private long tidiedAt;
    private int longestQueue;

    /** It has the time's fields, which saves each comparison a miss of the cache. */
    private record Waiting<T>(long second, int nano, long arrival, long weight, int recordBytes, T element)
            implements Comparable<Waiting<T>> {
        Instant time() {
            return Instant.ofEpochSecond(second, nano);
        }

        @Override
        public int compareTo(Waiting<T> other) {
            if (second != other.second) {
                return Long.compare(second, other.second);
            }
            return nano != other.nano ? Integer.compare(nano, other.nano) : Long.compare(arrival, other.arrival);
        }
    }

    public Backlog(SortConfig config, Holder holder) {
        this.holder = holder;
        this.records = new Records<>(config, "An element that reorderByTime holds");
        this.memory = new HeldMemory(config, holder);
        this.runs = new TimedRuns(config, holder);
    }

    /**
     * Pays for what is held, or spills it. After false the holder will be woken, and must not add until then.
     *
     * @param otherBytes what the holder itself keeps
     */
    public boolean settle(long otherBytes) {
        long pinned = runs.isEmpty() ? otherBytes : otherBytes + runs.heapBytes() + records.codec.referenceBytes();
        HeldMemory.Verdict verdict = memory.settle(weight, pinned);
        if (verdict != HeldMemory.Verdict.MUST_SPILL) {
            return verdict == HeldMemory.Verdict.FITS && (arrivals < tidiedAt + TIDY_EVERY || tidy());
        }
        if (!holder.mayUseDisk()) {
            return false;
        }
        spill();
        return !holder.isOver() && settle(otherBytes);
    }

    /** The queue is emptied last, so that a spill that fails or is cut short leaves every element to be discarded. */
    private void spill() {
        List<Waiting<T>> sorted = new ArrayList<>(queue);
        sorted.sort(null);
        TimedRuns.TimedRun run = runs.newRun();
        for (Waiting<T> next : sorted) {
            if (holder.isOver()) {
                return;
            }
            ByteSink payload = records.encode(next.element());
            run.write(next.time(), payload.array(), 0, payload.size());
            memory.countRecord(payload.size(), 1);
            memory.countRecord(next.recordBytes(), -1);
        }
        runs.add(run);
        records.trim();
        queue = new PriorityQueue<>();
        weight = 0;
    }

    private boolean tidy() {
        if (runs.disk.isWasteful()) {
            if (!holder.mayUseDisk()) {
                return false;
            }
            runs.compact();
        }
        if (queue.size() < longestQueue / 4) {
            queue = new PriorityQueue<>(queue);
            longestQueue = 0;
        }
        longestQueue = Math.max(longestQueue, queue.size());
        tidiedAt = arrivals;
        return true;
    }

    /** If this throws, the element is not held. */
    public void add(T element, Instant time) {
        long bytes = ENTRY_BYTES + records.weigh(element);
        queue.add(new Waiting<>(time.getEpochSecond(), time.getNano(), arrivals++, bytes, records.lastSize(), element));
        memory.countRecord(records.lastSize(), 1);
        weight += bytes;
    }

    /** The time of the first element, or null if none is held. */
    public @Nullable Instant firstTime() {
        if (isFirstOnDisk()) {
            return runs.firstTime();
        }
        return queue.isEmpty() ? null : queue.element().time();
    }

    /** Whether {@link #take} would wait for the disk. What is there arrived before all that is not, and so wins a tie. */
    public boolean isFirstOnDisk() {
        return !runs.isEmpty()
                && (queue.isEmpty() || !runs.firstTime().isAfter(queue.element().time()));
    }

    public T take() {
        if (isFirstOnDisk()) {
            return runs.takeFirst(this::decode);
        }
        Waiting<T> first = queue.remove();
        memory.countRecord(first.recordBytes(), -1);
        weight -= first.weight();
        return first.element();
    }

    private T decode(RecordView record) {
        T copy = records.decode(record);
        records.codec.release(record.bytes, record.end);
        memory.countRecord(record.length(), -1);
        return copy;
    }

    /** Discards what is held, and frees everything. After false the holder will be woken to call it again. */
    public boolean close(Consumer<? super T> discard) {
        queue.forEach(waiting -> discard.accept(waiting.element()));
        queue = new PriorityQueue<>();
        if (runs.disk.hasFiles() && !holder.mayUseDisk()) {
            return false;
        }
        try {
            // Spilled elements are read back only for the sake of their handles, which may need releasing.
            while (!runs.isEmpty() && records.codec.referenceBytes() > 0) {
                discard.accept(take());
            }
        } catch (RuntimeException unreadable) {
            // The operator has ended already, most likely of this very fault.
        }
        runs.close();
        records.codec.releaseAll();
        memory.close();
        return true;
    }

    public Footprint footprint() {
        return runs.footprint(memory.peak());
    }
}
