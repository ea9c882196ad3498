package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.records.RecordView;
import java.time.Instant;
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
    /** A {@link Waiting} and its place in the queue. */
    private static final int ENTRY_BYTES = 56;

    private final Holder holder;
    private final Records<T> records;
    private final HeldMemory memory;
    private final TimedRuns runs;

    private PriorityQueue<Waiting<T>> queue = new PriorityQueue<>();
    private long weight;
    private long arrivals;

    /** It has the time's fields, which saves each comparison a miss of the cache. */
    private record Waiting<T>(long second, int nano, long arrival, long weight, T element)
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

    public Backlog(SortConfig settings, Holder holder) {
        this.holder = holder;
        this.records = new Records<>(settings, "An element that reorderByTime holds");
        this.memory = new HeldMemory(settings, holder::onPoolChange);
        this.runs = new TimedRuns(settings, holder);
    }

    /** Pays for what is held, or spills it. After false the holder will be woken, and must not add until then. */
    public boolean settle() {
        HeldMemory.Verdict verdict = memory.settle(runs.heapBytes() + weight, runs.heapBytes());
        if (verdict != HeldMemory.Verdict.MUST_SPILL || queue.isEmpty()) {
            return verdict != HeldMemory.Verdict.AWAITS_POOL;
        }
        if (!holder.mayUseDisk()) {
            return false;
        }
        spill();
        return !holder.isOver() && settle();
    }

    private void spill() {
        TimedRuns.Writer writer = runs.newWriter(0);
        while (!queue.isEmpty()) {
            if (holder.isOver()) {
                return;
            }
            Waiting<T> next = queue.element();
            ByteSink payload = records.encode(next.element());
            queue.remove();
            writer.write(next.time(), next.arrival(), payload.array(), 0, payload.size());
        }
        queue = new PriorityQueue<>();
        weight = 0;
        runs.add(writer);
    }

    /** If this throws, the element is not held. */
    public void add(T element, Instant time) {
        long bytes = ENTRY_BYTES + memory.weigh(records.sizeOf(element));
        queue.add(new Waiting<>(time.getEpochSecond(), time.getNano(), arrivals++, bytes, element));
        weight += bytes;
    }

    /** The time of the first element, or null if none is held. */
    public @Nullable Instant firstTime() {
        if (isFirstOnDisk()) {
            return runs.firstTime();
        }
        return queue.isEmpty() ? null : queue.element().time();
    }

    /** What is on disk arrived before all that is not, and so wins a tie. */
    private boolean isFirstOnDisk() {
        return !runs.isEmpty()
                && (queue.isEmpty() || !runs.firstTime().isAfter(queue.element().time()));
    }

    /** Whether this thread may call {@link #take}. After false the holder will be woken. */
    public boolean canTake() {
        return !isFirstOnDisk() || holder.mayUseDisk();
    }

    public T take() {
        if (isFirstOnDisk()) {
            RecordView record = runs.first();
            T copy = records.decode(record.bytes, record.keyEnd, record.end);
            runs.dropFirst();
            return copy;
        }
        Waiting<T> first = queue.remove();
        weight -= first.weight();
        return first.element();
    }

    /** Frees everything, and hands over what was never spilled. After false the holder will be woken to call it again. */
    public boolean close(Consumer<? super T> discard) {
        queue.forEach(waiting -> discard.accept(waiting.element()));
        queue = new PriorityQueue<>();
        if (!runs.close()) {
            return false;
        }
        memory.release();
        return true;
    }

    public Footprint footprint() {
        return runs.footprint(memory.peak());
    }
}
