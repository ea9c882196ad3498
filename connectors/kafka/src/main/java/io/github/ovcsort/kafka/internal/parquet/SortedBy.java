package io.github.ovcsort.kafka.internal.parquet;

import java.util.List;

/** A key that rows are sorted by, as the names that lead from a row to its column. */
public record SortedBy(List<String> path, boolean descending, boolean nullsFirst) {
    /** Ascending, with nulls last. */
    public static SortedBy column(String name) {
        return new SortedBy(List.of(name), false, false);
    }
}
