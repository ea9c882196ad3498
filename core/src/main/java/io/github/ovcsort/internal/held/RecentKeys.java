package io.github.ovcsort.internal.held;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.index.InflatingIndex;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The keys that have been emitted within a window of event time, each with its time. The entries lie in a
 * {@link KeyLog}, and inflating indexes find them. There are several, each for a part of the hashes, so that only a small
 * part exists twice while it inflates. A key that is new seldom reads an entry, since the index has its hash.
 *
 * @param <T> the type of the elements
 */
public final class RecentKeys<T> {
    /** What becomes of an element. */
    public enum Answer {
        NEW,
        REPEAT,
        /** The holder will be woken to ask again. */
        NOT_YET
    }

    private static final int INDEXES = 16;
    private static final int LEAST_SLOTS = 32;
    private static final int LEAST_PAGES_BETWEEN_SWEEPS = 64;

    /** An estimate above this comes from a window that is far longer than the stream so far, and helps nobody. */
    private static final double LARGEST_ESTIMATE = 64.0 * 1024 * Sizes.MIB;

    private final Holder holder;
    private final KeyEntry<T> entry;
    private final Duration window;
    private final HeldMemory memory;
    private final KeyLog log;
    private final InflatingIndex[] indexes = new InflatingIndex[INDEXES];
    private final IntPredicate hasSameKey = this::hasSameKey;

    private long indexBytes;
    private long droppedAtSweep;
    private Instant latest = Instant.MIN;

    /** The element that is being asked about, and what the last search found out. */
    private Instant time = Instant.MIN;

    private int hash;
    private @Nullable Instant emittedAt;
    private boolean lacksDisk;

    public RecentKeys(KeyEntry<T> entry, Duration window, SortConfig settings, Holder holder) {
        this.holder = holder;
        this.entry = entry;
        this.window = window;
        this.memory = new HeldMemory(settings, holder::onPoolChange);
        this.log = new KeyLog(settings.spill());
        Arrays.setAll(indexes, i -> new InflatingIndex(LEAST_SLOTS));
        this.indexBytes = INDEXES * InflatingIndex.bytesFor(LEAST_SLOTS);
    }

    /** Takes the element that {@link #answer} is about. */
    public void ask(T element, Instant time) {
        this.time = time;
        hash = entry.load(element, time);
        memory.noteRecord(entry.bytes.size());
        if (time.isAfter(latest)) {
            latest = time;
            log.dropBefore(latest, window);
            if (log.dropped() - droppedAtSweep >= Math.max(LEAST_PAGES_BETWEEN_SWEEPS, log.pages())) {
                sweep();
            }
        }
    }

    /** Remembers the element's key if it is new. */
    public Answer answer() {
        InflatingIndex index = indexes[hash & (INDEXES - 1)];
        lacksDisk = false;
        int slot = index.find(hash, hasSameKey);
        if (lacksDisk) {
            return Answer.NOT_YET;
        }
        Instant earlier = slot < 0 ? null : emittedAt;
        boolean remembered = earlier != null && !isForgotten(earlier);
        // The element is not after the latest time, so it cannot be a window after one that is remembered.
        if (earlier != null && remembered && !Times.isPast(earlier, time, window)) {
            return Answer.REPEAT;
        }
        if (!remembered && isForgotten(time)) {
            return Answer.NEW;
        }
        if (slot >= 0) {
            index.setAddress(slot, log.append(entry.bytes, time));
        } else if (makeRoomIn(index)) {
            index.insert(hash, log.append(entry.bytes, time));
        } else {
            return Answer.NOT_YET;
        }
        return Answer.NEW;
    }

    private boolean isForgotten(Instant emitted) {
        return Times.isPast(latest, emitted, window);
    }

    /** It also ends the search at an entry that this thread may not read. */
    private boolean hasSameKey(int address) {
        if (!log.holds(address)) {
            return false;
        }
        lacksDisk = log.needsDisk(address) && !holder.mayUseDisk();
        emittedAt = lacksDisk ? null : entry.timeIfSameKey(log.read(address));
        return lacksDisk || emittedAt != null;
    }

    /** An index doubles while memory is ample, and after that grows by an eighth. */
    private boolean makeRoomIn(InflatingIndex index) {
        if (!index.isCrowded()) {
            return true;
        }
        index.retain(log::holds);
        while (index.isCrowded() || 3L * index.size() > 2L * index.capacity()) {
            long least = index.isCrowded() ? index.capacity() + index.capacity() / 8L : index.size() * 3L / 2 + 1;
            int slots = (int) Math.min(
                    InflatingIndex.MAX_CAPACITY, memory.canHold(4 * indexBytes) ? 2L * index.capacity() : least);
            if (!settle(InflatingIndex.bytesFor(slots))) {
                return false;
            }
            indexBytes += InflatingIndex.bytesFor(slots) - InflatingIndex.bytesFor(index.capacity());
            index.inflate(slots);
        }
        return true;
    }

    /** Clears the indexes of addresses that the log will use again, and shrinks those that a burst has left too large. */
    private void sweep() {
        droppedAtSweep = log.dropped();
        for (InflatingIndex index : indexes) {
            index.retain(log::holds);
            int before = index.capacity();
            if (8L * index.size() < before) {
                index.tryResize(Math.max(LEAST_SLOTS, 2 * index.size()));
                indexBytes += InflatingIndex.bytesFor(index.capacity()) - InflatingIndex.bytesFor(before);
            }
        }
    }

    /** Pays for what is held, or spills it. After false the holder will be woken, and must not ask until then. */
    public boolean settle() {
        return settle(0);
    }

    private boolean settle(long moreIndexBytes) {
        long pinned = indexBytes + moreIndexBytes + log.directoryBytes();
        if (!memory.canHold(pinned) || log.pages() >= KeyLog.MOST_PAGES) {
            throw outgrown(pinned);
        }
        while (true) {
            HeldMemory.Verdict verdict = memory.settle(indexBytes + moreIndexBytes + log.heapBytes(), pinned);
            if (verdict != HeldMemory.Verdict.MUST_SPILL || !log.canSpill()) {
                return verdict != HeldMemory.Verdict.AWAITS_POOL;
            }
            if (!holder.mayUseDisk() || holder.isOver()) {
                return false;
            }
            log.spill();
        }
    }

    private SortException outgrown(long pinned) {
        long keys = Arrays.stream(indexes).mapToLong(InflatingIndex::size).sum();
        String holds = "distinctWithin holds " + Sizes.count(keys) + " keys, and ";
        if (log.pages() >= KeyLog.MOST_PAGES) {
            return new SortException(holds + "has no address for more. Shorten the window, or use shorter keys.");
        }
        double covered = seconds(Duration.between(log.start(), latest));
        double estimate = 1.25 * pinned * Math.max(1, seconds(window) / covered);
        String remedy = estimate < LARGEST_ESTIMATE
                ? "For a whole window at this rate, set " + memory.remedy(memory.budgetFor((long) estimate))
                : "For twice as many, set " + memory.remedy(memory.budgetFor(pinned * 5 / 2));
        return new SortException(
                holds + "their index has outgrown " + memory.limit() + ". " + remedy + ", or shorten the window.");
    }

    private static double seconds(Duration duration) {
        return duration.getSeconds() + duration.getNano() / 1e9;
    }

    /** Frees everything. After false the holder will be woken to call it again. */
    public boolean close() {
        if (log.hasFile() && !holder.mayUseDisk()) {
            return false;
        }
        Arrays.fill(indexes, new InflatingIndex(1));
        log.close();
        memory.release();
        return true;
    }

    public Footprint footprint() {
        return log.footprint(memory.peak());
    }
}
