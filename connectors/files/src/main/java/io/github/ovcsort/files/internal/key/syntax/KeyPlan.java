package io.github.ovcsort.files.internal.key.syntax;

import io.github.ovcsort.files.internal.key.syntax.ColumnKey.Look;
import java.util.ArrayList;
import java.util.List;

/**
 * The keys of a job as they apply to its format. A {@link KeyPlanner} makes it once the first input is open.
 *
 * @param groupKeys how many of the first keys make the groups of {@code --per}
 * @param rest what is compared after the keys
 * @param measured how many of the last keys are columns to add up or to take the extremes of
 */
public record KeyPlan(
        List<ColumnKey> keys, int groupKeys, Rest rest, Ordering ordering, Lines lines, Use use, int measured) {
    public KeyPlan(List<ColumnKey> keys, int groupKeys, Rest rest, Ordering ordering, Lines lines) {
        this(keys, groupKeys, rest, ordering, lines, Use.ORDER, 0);
    }

    /** What a key is for. */
    public enum Use {
        ORDER,
        /** To bring equal rows together, so that their order matters little. */
        GROUP,
        /** The same for the rows of two inputs. */
        PAIR,
        /** To be added up, or to give its extremes. */
        MEASURE
    }

    /** What decides among rows whose keys are equal. */
    public enum Rest {
        ARRIVAL,
        ROW,
        ROW_REVERSED
    }

    /** How a plain line is read. */
    public enum Lines {
        /** A last line without an end gets the file's own, and a carriage return is no part of a column. */
        AS_SAVED,
        /** Every byte before the line feed counts, as in GNU sort. */
        AS_BYTES,
        /** A carriage return before the line feed belongs to the line's end. */
        AS_TEXT
    }

    /** These keys, or else the whole row. */
    public static KeyPlan of(List<ColumnKey> keys) {
        return new KeyPlan(keys, 0, keys.isEmpty() ? Rest.ROW : Rest.ARRIVAL, Ordering.DEFAULTS, Lines.AS_SAVED);
    }

    /** The same, with some columns that are found in each row but are no part of its key. */
    public KeyPlan measuring(List<ColumnKey> columns) {
        List<ColumnKey> all = new ArrayList<>(keys);
        all.addAll(columns);
        return new KeyPlan(all, groupKeys, rest, ordering, lines, use, measured + columns.size());
    }

    /** How many of the keys are compared. Those that are measured come last. */
    public int compared() {
        return keys.size() - measured;
    }

    /** Whether nothing but the row's own bytes is compared. */
    public boolean isWholeRow() {
        return keys.isEmpty() && rest == Rest.ROW && lines == Lines.AS_SAVED;
    }

    /** Whether the job is about equal rows, and not about their order. */
    public boolean matching() {
        return use != Use.ORDER;
    }

    public Use useOf(int key) {
        return key >= compared() ? Use.MEASURE : key < groupKeys ? Use.GROUP : use;
    }

    /** The same, with a look for each of its keys. */
    public KeyPlan with(List<Look> looks) {
        List<ColumnKey> seen = new ArrayList<>();
        for (ColumnKey key : keys) {
            seen.add(key.with(looks.get(seen.size())));
        }
        return new KeyPlan(seen, groupKeys, rest, ordering, lines, use, measured);
    }
}
