package io.github.ovcsort.files.internal.key.syntax;

import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.scan.JsonPath;
import io.github.ovcsort.files.internal.scan.Place;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One KEY: as the user wrote it, or as a {@link KeyPlan} has applied it to a format.
 *
 * @param field where it lies in a plain line; null until then, and in other formats
 * @param option the flag that named it, for messages
 * @param look what the first values of an untyped key have turned out to be
 */
public record ColumnKey(
        String column,
        ValueType type,
        boolean descending,
        boolean nullsFirst,
        boolean ignoreCase,
        String written,
        OptionName option,
        @Nullable FieldKey field,
        Look look) {
    public static final String SYNTAX = "COLUMN[:text|number|time|natural|size][:desc][:nulls-first][:ignore-case]";

    /** How values are read. */
    public enum ValueType {
        /** As its {@link Look} says in CSV, and the value's own type in JSON. */
        UNTYPED,
        TEXT,
        NUMBER,
        TIME,
        NATURAL,
        SIZE,
        /** As the letters of its {@link FieldKey} say. */
        LETTERS;

        private static @Nullable ValueType named(String word) {
            return switch (word) {
                case "text", "number", "time", "natural", "size" -> valueOf(word.toUpperCase(Locale.ROOT));
                default -> null;
            };
        }

        public boolean isText() {
            return this == UNTYPED || this == TEXT;
        }

        /** Whether a value can be invalid. */
        public boolean isParsed() {
            return this == NUMBER || this == TIME || this == SIZE;
        }
    }

    /** What nearly all of the first values of a column are. Where the two sides of a join differ, the later one holds. */
    public enum Look {
        /** There was no sample, or no value in it. Each value is then taken for what it is. */
        UNSEEN,
        TEXT,
        /** Times with an offset, or those that fit a given pattern. Other ISO 8601 times are in order as text. */
        TIMES,
        /** Numbers with a unit or a currency sign. */
        QUANTITIES,
        NUMBERS;

        public boolean isNumeric() {
            return this == NUMBERS || this == QUANTITIES;
        }
    }

    public static ColumnKey parse(String key) {
        return parse(key, OptionName.KEY);
    }

    public static List<ColumnKey> parseAll(OptionName option, String... keys) {
        List<ColumnKey> parsed = new ArrayList<>();
        for (String key : keys) {
            parsed.add(parse(key, option));
        }
        return parsed;
    }

    /** Modifiers are taken from the right, in any order and one of each kind, so a name may contain colons. */
    private static ColumnKey parse(String key, OptionName option) {
        ValueType type = null;
        Boolean descending = null;
        Boolean nullsFirst = null;
        boolean ignoreCase = false;
        String column = key;
        for (int colon; (colon = column.lastIndexOf(':')) >= 0; column = column.substring(0, colon)) {
            String word = column.substring(colon + 1).strip().toLowerCase(Locale.ROOT);
            ValueType named = ValueType.named(word);
            if (type == null && named != null) {
                type = named;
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
            throw new OptionException("The key " + Texts.quote(key) + " names no column. Write " + SYNTAX + ".");
        }
        return new ColumnKey(
                column.strip(),
                type == null ? ValueType.UNTYPED : type,
                descending != null && descending,
                nullsFirst != null && nullsFirst,
                ignoreCase,
                key,
                option,
                null,
                Look.UNSEEN);
    }

    /** Whether it was written without any modifier. */
    public boolean isBare() {
        return written.strip().equals(column);
    }

    public ColumnKey with(String column, ValueType type, boolean descending, boolean ignoreCase) {
        return new ColumnKey(column, type, descending, nullsFirst, ignoreCase, written, option, field, look);
    }

    public ColumnKey with(ValueType type, @Nullable FieldKey field) {
        return new ColumnKey(column, type, descending, nullsFirst, ignoreCase, written, option, field, look);
    }

    /** This column, in the order of another key. */
    public ColumnKey orderedAs(ColumnKey other) {
        FieldKey ordered = field == null || other.field == null ? field : field.orderedAs(other.field);
        return new ColumnKey(
                column,
                other.type,
                other.descending,
                other.nullsFirst,
                other.ignoreCase,
                written,
                option,
                ordered,
                look);
    }

    /** Whether it says anything of how its values compare. */
    public boolean hasOrder() {
        boolean lettered = field != null && !field.letters().without('b').isEmpty();
        return lettered
                || descending
                || nullsFirst
                || ignoreCase
                || (type != ValueType.UNTYPED && type != ValueType.LETTERS);
    }

    /** What to add to "no such column" when the name looks like a slip in the syntax. */
    public String syntaxAdvice() {
        if (column.contains(":")) {
            return " A key is " + SYNTAX + ".";
        }
        return column.contains(",") ? " Give each column a " + option + " of its own." : "";
    }

    public ColumnKey with(Look look) {
        return new ColumnKey(column, type, descending, nullsFirst, ignoreCase, written, option, field, look);
    }

    /** The column as messages give it. */
    public String name() {
        return JsonPath.number(column) < 0 ? Texts.quote(column) : column;
    }

    /** The place, the column and the value, with which a message starts. */
    public String quote(Span value, Place place) {
        return place.where() + ", column " + name() + ": " + Texts.quote(value.toString());
    }

    /** The setting that gives this column a type. */
    public String flag(String type) {
        String key = Texts.escape(column) + ":" + type;
        return option.with(column.contains(" ") ? "'" + key + "'" : key, OptionName.literal(column + ":" + type));
    }
}
