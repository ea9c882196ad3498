package io.github.ovcsort.internal.join;

import io.github.ovcsort.internal.key.KeyColumn;
import io.github.ovcsort.internal.key.KeyEncoder;
import io.github.ovcsort.internal.key.KeyOrder;
import io.github.ovcsort.internal.key.KeySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The two keys of a join as one, so that both inputs can be sorted together. Its elements are <em>rows</em>: the values of an
 * element's columns, and then its side. Any number of threads may use it.
 */
final class SharedKey {
    final KeyEncoder<@Nullable Object[]> encoder;

    private final JoinKeys keys;
    private final KeyColumn<Object>[][] columns;

    @SuppressWarnings("unchecked") // A side's columns are given only that side's elements.
    SharedKey(KeySpec<?> left, KeySpec<?> right) {
        this.keys = new JoinKeys(new JoinKeys.Names("join", "left", "right"), left, right);
        this.columns = (KeyColumn<Object>[][]) new KeyColumn<?>[][] {
            left.columns().toArray(new KeyColumn<?>[0]), right.columns().toArray(new KeyColumn<?>[0])
        };
        List<KeyColumn<? super @Nullable Object[]>> shared = new ArrayList<>();
        for (int i = 0; i < width(); i++) {
            int column = i;
            boolean nullsFirst = hasNullsFirst(JoinKeys.LEFT, column);
            if (nullsFirst != hasNullsFirst(JoinKeys.RIGHT, column)) {
                shared.add(KeyColumn.<@Nullable Object[], Comparable<?>>of(
                        row -> placeOfNull(row, column), KeyOrder.NATURAL));
            }
            KeyColumn<?> like = columns[JoinKeys.LEFT][column];
            shared.add(new KeyColumn<@Nullable Object[]>(
                    row -> row[column],
                    like.order(),
                    like.descending(),
                    nullsFirst ? KeyColumn.Nulls.FIRST : KeyColumn.Nulls.LAST));
        }
        this.encoder = new KeySpec<@Nullable Object[]>(shared).newEncoder();
    }

    private int width() {
        return columns[JoinKeys.LEFT].length;
    }

    private boolean hasNullsFirst(int side, int column) {
        return columns[side][column].nulls() == KeyColumn.Nulls.FIRST;
    }

    /** Where the sides put their nulls at opposite ends, a column in front says which end. */
    private int placeOfNull(@Nullable Object[] row, int column) {
        return row[column] != null ? 0 : hasNullsFirst((Integer) Objects.requireNonNull(row[width()]), column) ? -1 : 1;
    }

    @Nullable
    Object[] rowOf(int side, Object element) {
        KeyColumn<Object>[] own = columns[side];
        @Nullable Object[] row = new Object[own.length + 1];
        for (int i = 0; i < own.length; i++) {
            row[i] = keys.admit(side, i, own[i].valueOf(element));
        }
        row[own.length] = side;
        return row;
    }
}
