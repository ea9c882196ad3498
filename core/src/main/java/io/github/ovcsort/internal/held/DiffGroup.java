package io.github.ovcsort.internal.held;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.spool.RecordSpool;
import io.github.ovcsort.internal.spool.SpoolStore;
import java.util.BitSet;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a diff's current key, on both sides. They are added, the equal ones cancel out, and the rest are taken in
 * their order. Each method that returns false has seen to it that the holder will be woken to call it again.
 *
 * @param <T> the type of the elements
 */
public final class DiffGroup<T> {
    /** The buffers of the three spools that are in use at a time. */
    private static final int BUFFER_BYTES = 72 * Sizes.KIB;

    public final Side before;
    public final Side after;

    private final Holder holder;
    private final Consumer<? super T> discard;
    private final Records<T> records;
    private final HeldMemory memory;
    private final SpoolStore disk;
    private final Canceller<T> canceller;
    private final long mostElements;
    private long spills;

    /** Without a predicate, elements are compared by {@code equals}. */
    public DiffGroup(
            @Nullable BiPredicate<? super T, ? super T> same,
            Consumer<? super T> discard,
            SortConfig config,
            Holder holder) {
        this.holder = holder;
        this.discard = discard;
        this.records = new Records<>(config, "An element of a diff");
        this.memory = new HeldMemory(config, holder);
        this.disk = new SpoolStore(config.spill(), Canceller.IO_SIZE);
        Function<T, ByteSink> encoder =
                same != null ? records::encode : element -> records.encodeEqual(element, "pass diff a BiPredicate");
        this.before = new Side(encoder);
        this.after = new Side(encoder);
        this.canceller = new Canceller<>(same, before.cancelled, after.cancelled, records, disk, holder);
        this.mostElements = Math.min(Integer.MAX_VALUE, config.usableMemory() / 2 * Byte.SIZE);
    }

    /** Pays for what is held, or spills it. One element may be added after each true. */
    public boolean settle() {
        long weight = before.list.weight() + after.list.weight();
        long table = after.list.weight() > 0 ? Canceller.TABLE_BYTES * after.list.size() : 0;
        HeldMemory.Verdict verdict = memory.settle(weight + table, pinned());
        if (verdict != HeldMemory.Verdict.MUST_SPILL) {
            return verdict == HeldMemory.Verdict.FITS && before.list.canAdd() && after.list.canAdd();
        }
        if (!holder.mayUseDisk()) {
            return false;
        }
        spills++;
        before.list.spill(before.next);
        after.list.spill(after.next);
        return !holder.isOver() && settle();
    }

    /** A bit for each element stays on the heap, to say whether it has been cancelled. */
    private long pinned() {
        if (!after.list.isSpilled()) {
            return 0;
        }
        long elements = before.list.size() + after.list.size();
        if (elements > mostElements) {
            throw new SortException(
                    "One key of the diff has more than " + Sizes.count(mostElements) + " elements, which is"
                            + " the most for " + memory.limit() + ". Add columns to the key"
                            + (mostElements == Integer.MAX_VALUE
                                    ? "."
                                    : ", or for twice as many set " + memory.remedy(elements / 2) + "."));
        }
        return BUFFER_BYTES + records.codec.referenceBytes() + elements / Byte.SIZE;
    }

    /** Each element from before cancels the first equal one that is left. */
    public boolean cancelEqual() {
        if (!after.list.isSpilled()) {
            canceller.cancel(before.list.elements(), after.list.elements());
        } else if (holder.mayUseDisk()) {
            canceller.cancel(before.list.spool, after.list.spool, wanted -> memory.borrow(wanted, pinned()));
        } else {
            return false;
        }
        return true;
    }

    /** Empties it for the next key. */
    public boolean clear() {
        return before.clear() && after.clear();
    }

    /** Discards what has not been taken, and frees everything. */
    public boolean close() {
        if (disk.hasFiles() && !holder.mayUseDisk()) {
            return false;
        }
        if (!before.discardRest() || !after.discardRest()) {
            return false;
        }
        clear();
        disk.close();
        memory.close();
        return true;
    }

    public Footprint footprint() {
        return new Footprint(spills, 0, disk, memory.peak());
    }

    /** The elements from one input. */
    public final class Side {
        private final HeldList<T> list;
        private final BitSet cancelled = new BitSet();
        private int next;
        private @Nullable T head;

        private Side(Function<T, ByteSink> encoder) {
            this.list = new HeldList<>(new RecordSpool(disk, Canceller.IO_SIZE), records, encoder, memory, holder);
        }

        /** If this throws, the element is not held. */
        public void add(T element) {
            list.add(element);
        }

        /** Moves on to the next element that has not been cancelled, if there is one, and discards those on the way. */
        public boolean load() {
            while (head == null && next < list.size()) {
                T element = holder.isOver() ? null : list.get(next);
                if (element == null) {
                    return false;
                }
                if (cancelled.get(next++)) {
                    discard.accept(element);
                } else {
                    head = element;
                }
            }
            return true;
        }

        public boolean hasHead() {
            return head != null;
        }

        /** The element that {@link #load} has found, or null. */
        public @Nullable T poll() {
            T taken = head;
            head = null;
            return taken;
        }

        /** Spilled elements are read back only for the sake of their handles, which may need releasing. */
        private boolean discardRest() {
            if (head != null) {
                discard.accept(poll());
            }
            try {
                for (; next < list.size() && (!list.isSpilled() || records.codec.referenceBytes() > 0); next++) {
                    T element = list.get(next);
                    if (element == null) {
                        return false;
                    }
                    discard.accept(element);
                }
            } catch (RuntimeException unreadable) {
                // The diff has ended already, most likely of this very fault.
                next = Integer.MAX_VALUE;
            }
            return true;
        }

        private boolean clear() {
            if (!list.clear()) {
                return false;
            }
            cancelled.clear();
            next = 0;
            return true;
        }
    }
}
