package io.github.ovcsort.kafka.internal.parquet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.parquet.format.SortingColumn;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Finds a file's {@code sorting_columns}. A key need not order its column as Parquet would: it may ignore case, or read
 * text as a number. So the columns that the keys name are only candidates. Each row is compared with the one before it,
 * and the file declares as many of them as have held throughout.
 */
final class RowOrder {
    private record Candidate(Column column, SortingColumn declared, Comparator<Object> values) {}

    private final List<Candidate> candidates = new ArrayList<>();
    private @Nullable Object[] current;
    private @Nullable Object[] previous;
    private boolean hasPrevious;
    private int holding;

    RowOrder(Column root, List<SortedBy> keys) {
        List<Column> leaves = root.leaves().toList();
        MessageType type = ColumnTypes.messageOf(root);
        for (SortedBy key : keys) {
            Column column = root.leafAt(key.path());
            if (column == null) {
                break;
            }
            int index = leaves.indexOf(column);
            if (candidates.stream().noneMatch(earlier -> earlier.column.equals(column))) {
                candidates.add(new Candidate(
                        column,
                        new SortingColumn(index, key.descending(), key.nullsFirst()),
                        type.getColumns().get(index).getPrimitiveType().comparator()));
            }
        }
        this.current = new Object[candidates.size()];
        this.previous = new Object[candidates.size()];
        this.holding = candidates.size();
    }

    /** Adds to the way to a column's stored values that they are noted, if the column is a candidate. */
    UnaryOperator<Object> watching(Column column, UnaryOperator<Object> store) {
        int place = candidates.stream().map(Candidate::column).toList().indexOf(column);
        return place < 0 ? store : value -> note(place, store.apply(value));
    }

    private Object note(int place, Object stored) {
        current[place] = stored;
        // Parquet gives NaN no place in the order.
        if (stored instanceof Number number && Double.isNaN(number.doubleValue())) {
            holding = Math.min(holding, place);
        }
        return stored;
    }

    void endRow() {
        for (int i = 0; hasPrevious && i < holding; i++) {
            int order = compare(candidates.get(i), previous[i], current[i]);
            if (order != 0) {
                holding = order > 0 ? i : holding;
                break;
            }
        }
        @Nullable Object[] spare = previous;
        previous = current;
        current = spare;
        Arrays.fill(current, null);
        hasPrevious = true;
    }

    private static int compare(Candidate by, @Nullable Object one, @Nullable Object other) {
        if (one == null || other == null) {
            int nullsLast = Boolean.compare(one == null, other == null);
            return by.declared.nulls_first ? -nullsLast : nullsLast;
        }
        return by.declared.descending ? by.values.compare(other, one) : by.values.compare(one, other);
    }

    /** Returns what has held for the rows so far, and starts anew for the next file. */
    List<SortingColumn> endFile() {
        List<SortingColumn> held =
                candidates.stream().limit(holding).map(Candidate::declared).toList();
        holding = candidates.size();
        hasPrevious = false;
        return held;
    }
}
