package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.spool.RecordSpool;
import io.github.ovcsort.internal.spool.SpoolStore;
import org.jspecify.annotations.Nullable;

/**
 * The right elements of a join's current key. Each method that returns false or null has seen to it that the holder will be
 * woken to call it again.
 *
 * @param <T> the type of the elements
 */
public final class JoinGroup<T> {
    /** The spool's buffer, reader and writer. With a budget's reserve they fit the least memory that it is granted. */
    private static final int BUFFER_BYTES = 80 * Sizes.KIB;

    private final Holder holder;
    private final Records<T> records;
    private final HeldMemory memory;
    private final SpoolStore disk;
    private final HeldList<T> list;
    private long spills;

    public JoinGroup(SortConfig config, Holder holder) {
        this.holder = holder;
        this.records = new Records<>(config, "An element of a join's group");
        this.memory = new HeldMemory(config, holder);
        this.disk = new SpoolStore(config.spill(), 16 * Sizes.KIB);
        this.list = new HeldList<>(new RecordSpool(disk, 24 * Sizes.KIB), records, records::encode, memory, holder);
    }

    /** Pays for what is held, or spills it. One element may be added after each true. */
    public boolean settle() {
        HeldMemory.Verdict verdict =
                memory.settle(list.weight(), list.isSpilled() ? BUFFER_BYTES + records.codec.referenceBytes() : 0);
        if (verdict != HeldMemory.Verdict.MUST_SPILL) {
            return verdict == HeldMemory.Verdict.FITS && list.canAdd();
        }
        if (!holder.mayUseDisk()) {
            return false;
        }
        spills++;
        list.spill(0);
        return !holder.isOver() && settle();
    }

    /** Whether one more element would cost next to nothing. */
    public boolean isSmall() {
        return list.size() < HeldList.FEW;
    }

    public long size() {
        return list.size();
    }

    /** Adds an element, before the first pass. */
    public void add(T element) {
        list.add(element);
    }

    /** The next element of a pass, which runs from 0 to the last index. */
    public @Nullable T get(long index) {
        return list.get(index);
    }

    public boolean clear() {
        return list.clear();
    }

    public boolean close() {
        if (!list.clear()) {
            return false;
        }
        memory.close();
        return true;
    }

    /** The figures of all the groups so far. */
    public Footprint footprint() {
        return new Footprint(spills, 0, disk, memory.peak());
    }
}
