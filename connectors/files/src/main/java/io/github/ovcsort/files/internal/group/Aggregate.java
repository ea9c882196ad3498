package io.github.ovcsort.files.internal.group;

import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import java.util.Locale;

/** One column that a group's row gets from all the rows of the group. */
public record Aggregate(Operation operation, ColumnKey column) {
    /** Its name in lower case is that of the flag, and starts that of the column. */
    public enum Operation {
        SUM,
        MEAN,
        MIN,
        MAX;

        /** Whether it adds numbers up, and does not choose among values. */
        boolean adds() {
            return this == SUM || this == MEAN;
        }

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Aggregate of(Operation operation, String column) {
        OptionName option = new OptionName("--" + operation.word(), operation.word() + "()");
        return new Aggregate(operation, ColumnKey.parseAll(option, column).get(0));
    }
}
