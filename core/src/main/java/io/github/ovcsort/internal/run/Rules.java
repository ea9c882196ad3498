package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;
import org.jspecify.annotations.Nullable;

/**
 * What a sort does with its records, beyond ordering their bytes.
 *
 * @param collapse makes one record of those with equal keys; null to keep them all
 * @param limit the most records in the result
 */
public record Rules(Tails tails, @Nullable Collapse collapse, long limit) {
    public static final long NO_LIMIT = Long.MAX_VALUE;

    /** Makes one record of two with equal keys. */
    public interface Collapse {
        Collapse KEEP_FIRST = (earlier, later) -> earlier;
        Collapse KEEP_LAST = (earlier, later) -> later;

        /**
         * Returns either of the two, or a new row with the same key.
         *
         * @param earlier has its whole key, which {@code later} need not have
         */
        Row apply(Row earlier, Row later);
    }

    /** Whether the result can have fewer records than the input. */
    public boolean dropRecords() {
        return collapse != null || limit != NO_LIMIT;
    }
}
