package io.github.ovcsort.kafka.internal.parquet;

import io.github.ovcsort.kafka.internal.value.ValueType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One schema for rows of several types, which are versions of each other. One thread uses it, for one file at a time. */
public final class ParquetSchema {
    /** A record's type, and how an error is to name it. */
    public record Version(ValueType row, String label) {}

    final Column root;
    final RowOrder order;

    private final ColumnWriters writers;
    private final Map<ValueType, ColumnWriters.Writer> byType = new HashMap<>();

    /**
     * @param chain the columns of the chain's earlier files, whose names and types stay; null if there are none
     * @param versions from the oldest up. Later ones give new columns their names.
     * @param keys what the rows are sorted by
     * @throws io.github.ovcsort.kafka.error.TopicException if these contradict each other
     */
    public ParquetSchema(
            @Nullable String chain, List<Version> versions, List<SortedBy> keys, boolean truncateToMicros) {
        this.root = chain == null ? new Column("") : ChainColumns.read(chain);
        versions.forEach(version -> root.absorb(version.row, version.label));
        this.order = new RowOrder(root, keys);
        this.writers = new ColumnWriters(order, truncateToMicros);
    }

    /** What the next increment is to be given as its chain's columns. */
    public String toChain() {
        return ChainColumns.write(root);
    }

    public boolean hasColumn(String nameInAnyCase) {
        return root.children.stream().anyMatch(column -> column.name.equalsIgnoreCase(nameInAnyCase));
    }

    /** What to do about a value that fits its own version's columns, but not these. */
    public static String remedy(boolean inChain) {
        return Column.remedy(inChain);
    }

    ColumnWriters.Writer writerOf(ValueType row) {
        return byType.computeIfAbsent(row, type -> writers.fields(root, type));
    }
}
