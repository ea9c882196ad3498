package io.github.ovcsort.cli;

import io.github.ovcsort.SortStats;
import io.github.ovcsort.internal.bytes.Sizes;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The line that {@code --stats} prints. */
final class Statistics {
    private Statistics() {}

    /** {@code sort} is null for work that needed no sort. */
    static String describe(long rowsOut, @Nullable SortStats sort, long nanos) {
        String time = String.format(Locale.ROOT, "time %.2f s", nanos / 1e9);
        if (sort == null) {
            return "rows " + Sizes.count(rowsOut) + "; " + time;
        }
        return "rows in " + Sizes.count(sort.recordsIn()) + "; rows out " + Sizes.count(rowsOut) + "; runs "
                + Sizes.count(sort.runs()) + "; merge passes " + sort.mergePasses() + "; spilled "
                + Sizes.format(sort.spilledBytes()) + "; peak memory " + Sizes.format(sort.peakMemoryBytes()) + "; "
                + time;
    }
}
