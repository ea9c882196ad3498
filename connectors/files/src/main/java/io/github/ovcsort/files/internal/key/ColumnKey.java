package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.internal.bytes.Texts;
import java.util.Locale;

/** One KEY as the user wrote it: {@code COLUMN[:text|number|time][:desc][:nulls-first][:ignore-case]}. */
public record ColumnKey(String column, ValueType type, boolean descending, boolean nullsFirst, boolean ignoreCase) {
    public static final String SYNTAX = "COLUMN[:text|number|time][:desc][:nulls-first][:ignore-case]";

    /** How values are read. */
    public enum ValueType {
        /** Text in CSV, and the value's own type in JSON. */
        UNTYPED,
        TEXT,
        NUMBER,
        TIME
    }

    /** Modifiers are taken from the right, in any order and one of each kind, so a name may contain colons. */
    public static ColumnKey parse(String key) {
        ValueType type = null;
        Boolean descending = null;
        Boolean nullsFirst = null;
        boolean ignoreCase = false;
        String column = key;
        for (int colon; (colon = column.lastIndexOf(':')) >= 0; column = column.substring(0, colon)) {
            String word = column.substring(colon + 1).strip().toLowerCase(Locale.ROOT);
            if (type == null && (word.equals("text") || word.equals("number") || word.equals("time"))) {
                type = ValueType.valueOf(word.toUpperCase(Locale.ROOT));
            } else if (descending == null && (word.equals("desc") || word.equals("asc"))) {
                descending = word.equals("desc");
            } else if (nullsFirst == null && (word.equals("nulls-first") || word.equals("nulls-last"))) {
                nullsFirst = word.equals("nulls-first");
            } else if (!ignoreCase && word.equals("ignore-case")) {
                ignoreCase = true;
            } else {
                break;
            }
        }
        if (column.isBlank()) {
            throw new IllegalArgumentException(
                    "The key " + Texts.quote(key) + " names no column. Write " + SYNTAX + ".");
        }
        return new ColumnKey(
                column.strip(),
                type == null ? ValueType.UNTYPED : type,
                descending != null && descending,
                nullsFirst != null && nullsFirst,
                ignoreCase);
    }

    /** What to add to "no such column" when the name looks like a slip in the syntax. */
    String syntaxAdvice() {
        if (column.contains(":")) {
            return " A key is " + SYNTAX + ".";
        }
        return column.contains(",") ? " Give each column a -k of its own." : "";
    }

    /** The flag that gives this column a type. */
    String flag(String type) {
        String key = Texts.escape(column) + ":" + type;
        return "-k " + (column.contains(" ") ? "'" + key + "'" : key);
    }
}
