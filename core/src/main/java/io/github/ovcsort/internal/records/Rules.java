package io.github.ovcsort.internal.records;

import org.jspecify.annotations.Nullable;

/**
 * What a sort does with its records, beyond ordering their keys as unsigned bytes.
 *
 * @param collapse makes one record of those with equal keys; null to keep them all
 * @param limit the most records in the result
 * @param inArrivalOrder whether the survivors of collapsing are sorted again, by the first {@link #ARRIVAL_BYTES} of
 *     their payloads. Those bytes are their keys in the result.
 * @param perGroup limits each group, after collapsing; null for no such limit. It excludes {@code limit}.
 */
public record Rules(
        Tails tails,
        @Nullable Collapse collapse,
        long limit,
        boolean inArrivalOrder,
        @Nullable GroupLimit perGroup) {
    public static final long NO_LIMIT = Long.MAX_VALUE;
    public static final int ARRIVAL_BYTES = Long.BYTES;

    /** Keeps every record. */
    public static final Rules PLAIN = of(null, NO_LIMIT);

    public Rules {
        assert perGroup == null || limit == NO_LIMIT : "A run may hold more of a group than counts toward a limit";
    }

    public Rules(Tails tails, @Nullable Collapse collapse, long limit, boolean inArrivalOrder) {
        this(tails, collapse, limit, inArrivalOrder, null);
    }

    /** Rules for keys that are all bytes. */
    public static Rules of(@Nullable Collapse collapse, long limit) {
        return new Rules(Tails.NONE, collapse, limit, false);
    }

    public Rules withLimit(long limit) {
        return new Rules(tails, collapse, limit, inArrivalOrder, perGroup);
    }

    /** The rules for what follows so many records of a result. */
    public Rules after(long records) {
        return limit == NO_LIMIT ? this : withLimit(Math.max(0, limit - records));
    }

    /** The rules for the sort by key. In arrival order, the limit waits for the second round. */
    public Rules byKey() {
        return inArrivalOrder ? withLimit(NO_LIMIT) : this;
    }

    /** The rules for the second round. */
    public Rules byArrival() {
        return of(null, limit);
    }

    /** Points a view at a survivor as the second round sees it, with its arrival number as its key. */
    public static RecordView byArrival(RecordView survivor, RecordView view) {
        view.moveTo(survivor.bytes, survivor.keyEnd, survivor.keyEnd + ARRIVAL_BYTES, survivor.end);
        return view;
    }

    public Rules withCollapse(Collapse collapse) {
        return new Rules(tails, collapse, limit, inArrivalOrder, perGroup);
    }

    public Rules withGroupLimit(GroupLimit perGroup) {
        return new Rules(tails, collapse, limit, inArrivalOrder, perGroup);
    }

    public boolean collapses() {
        return collapse != null;
    }
}
