package io.github.ovcsort.internal.held;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;

/**
 * Pays for the elements of one key on both sides of a diff. They have to be compared with each other, so they cannot
 * spill. As in a join, a few are not counted.
 *
 * @param <T> the type of the elements
 */
public final class DiffMemory<T> {
    private static final int TABLE_BYTES = 48;

    private final Records<T> records;
    private final HeldMemory memory;
    private long weight;

    public DiffMemory(SortConfig settings, Holder holder) {
        this.records = new Records<>(settings, "An element of a diff");
        this.memory = new HeldMemory(settings, holder::onPoolChange);
    }

    /** Counts an element, and its place in the table that finds its equal. */
    public void add(T element) {
        weight += TABLE_BYTES + memory.weigh(records.sizeOf(element));
    }

    /** After false the holder will be woken, and must not add until then. */
    public boolean settle(long elements) {
        if (!memory.canHold(weight)) {
            throw new SortException(
                    "One key of the diff has " + Sizes.count(elements) + " elements or more, and they do"
                            + " not fit in " + memory.limit() + ". Add columns to the key, or for twice as many set "
                            + memory.remedy(memory.budgetFor(2 * weight)) + ".");
        }
        return memory.settle(weight, weight) != HeldMemory.Verdict.AWAITS_POOL;
    }

    /** Returns everything to the pool, and is ready for the next key. */
    public void release() {
        if (weight > 0) {
            weight = 0;
            records.trim();
            memory.release();
        }
    }

    public Footprint footprint() {
        return new Footprint(0, 0, 0, 0, memory.peak());
    }
}
