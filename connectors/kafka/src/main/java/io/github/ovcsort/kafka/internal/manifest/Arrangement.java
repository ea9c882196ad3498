package io.github.ovcsort.kafka.internal.manifest;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How an export's records are ordered and written, in the manifest's words.
 *
 * @param order {@code timestamp}, {@code key} or {@code fields}
 * @param fileFormat {@code jsonl} or {@code parquet}
 * @param partitionBy {@code day} or {@code hour}, or null for an export to one file
 */
public record Arrangement(
        String order,
        List<String> fields,
        FieldRules rules,
        boolean latestPerKey,
        boolean keepTombstones,
        boolean valuesOnly,
        boolean decoded,
        String fileFormat,
        @Nullable String partitionBy,
        @Nullable String partitionZone) {
    public static final String LINES = "jsonl";
    public static final String PARQUET = "parquet";

    public boolean isParquet() {
        return fileFormat.equals(PARQUET);
    }

    public boolean isSplit() {
        return partitionBy != null;
    }

    /** Whether a record goes to the same directory in both. */
    public boolean isSplitLike(Arrangement other) {
        return Objects.equals(partitionBy, other.partitionBy) && Objects.equals(partitionZone, other.partitionZone);
    }
}
