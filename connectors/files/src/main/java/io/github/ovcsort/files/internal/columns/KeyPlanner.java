package io.github.ovcsort.files.internal.columns;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.ValueType;
import io.github.ovcsort.files.internal.key.syntax.FieldKey;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan.Lines;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan.Rest;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan.Use;
import io.github.ovcsort.files.internal.key.syntax.Letters;
import io.github.ovcsort.files.internal.key.syntax.Ordering;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.key.value.KeyRules.DecimalMark;
import io.github.ovcsort.files.internal.key.value.SizeKeys;
import io.github.ovcsort.files.internal.key.value.TimeKeys;
import io.github.ovcsort.files.internal.scan.JsonPath;
import io.github.ovcsort.files.internal.scan.JsonScanner;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides what the keys and the ordering flags mean for a format. {@code -k 2n} is a field of a plain line, the second
 * column of CSV as a number, or a column that has this name.
 */
public final class KeyPlanner {
    private final Ordering ordering;
    private final Letters letters;
    private final KeyRules rules;
    private final RowReader first;
    private final Consumer<String> notices;

    public KeyPlanner(Ordering ordering, KeyRules rules, RowReader first, Consumer<String> notices) {
        this.rules = rules;
        this.ordering = ordering;
        this.letters = ordering.letters();
        this.first = first;
        this.notices = notices;
    }

    /** The plan for putting rows in order. With {@code unique}, rows with equal keys stay equal. */
    public KeyPlan forSorting(List<ColumnKey> groups, List<ColumnKey> keys, boolean unique) {
        List<ColumnKey> all = columns(groups);
        int groupKeys = all.size();
        if (groupKeys == 0 && keys.isEmpty()) {
            remarkOnSeparatorWithoutKeys();
        }
        Rest row = letters.has('r') ? Rest.ROW_REVERSED : Rest.ROW;
        if (groupKeys > 0 && keys.isEmpty() && letters.isEmpty() && !unique) {
            // Nothing says how the rows of a group compare.
            row = Rest.ARRIVAL;
        }
        if (first.format() == Format.LINES && areBare(keys)) {
            all.addAll(posixKeys(keys));
            boolean keyed = all.size() > groupKeys;
            Rest rest = keyed && (unique || ordering.stable()) ? Rest.ARRIVAL : row;
            boolean plain = all.isEmpty() && row == Rest.ROW && !ordering.zeroEnded();
            return remark(new KeyPlan(all, groupKeys, rest, ordering, plain ? Lines.AS_SAVED : Lines.AS_BYTES));
        }
        int ordered = all.size();
        for (ColumnKey key : keys.isEmpty() ? impliedKeys() : keys) {
            apply(key, letters, all);
        }
        for (int i = ordered; keys.isEmpty() && i < all.size(); i++) {
            // With no key, each value is text, whatever it looks like.
            all.set(i, all.get(i).type() == ValueType.UNTYPED ? all.get(i).with(ValueType.TEXT, null) : all.get(i));
        }
        Rest rest = keys.isEmpty() && (all.size() == ordered || !(unique || ordering.stable())) ? row : Rest.ARRIVAL;
        return remark(new KeyPlan(all, groupKeys, rest, ordering, Lines.AS_SAVED));
    }

    /** For a job that takes plain lines whole. */
    public void remarkOnSeparatorWithoutKeys() {
        if (ordering.hasSeparator() && first.format() == Format.LINES) {
            notices.accept(
                    OptionName.FIELD_SEPARATOR + " has no effect without a key, as lines are compared whole. Pass "
                            + OptionName.KEY.with("1,1", OptionName.literal("1,1")) + " for the first field.");
        }
    }

    /** With no input, nothing says that a name is wrong. A key that starts as a field does must still be a right one. */
    public void refuseWrongFields(List<ColumnKey> keys) {
        if (keys.stream().allMatch(key -> Character.isDigit(key.column().charAt(0)))) {
            forSorting(List.of(), keys, false);
        }
    }

    /** The plan for bringing rows with equal keys together. */
    public KeyPlan forMatching(List<ColumnKey> keys, Use use, Rest rest) {
        return remark(new KeyPlan(columns(keys), 0, rest, ordering, Lines.AS_TEXT, use, 0));
    }

    /** The same for plain lines that are each one key. */
    public KeyPlan forMatchingLines() {
        ColumnKey line = withLetters(ColumnKey.parse("1"), FieldKey.WHOLE_LINE);
        return new KeyPlan(List.of(line), 0, Rest.ARRIVAL, ordering, Lines.AS_TEXT, Use.GROUP, 0);
    }

    /** The plan for the right side of a join, whose keys compare as those of the left. */
    public KeyPlan forMatching(List<ColumnKey> keys, KeyPlan left) {
        List<ColumnKey> all = columns(keys);
        if (all.size() != left.keys().size()) {
            throw new OptionException(OptionName.KEY + " names "
                    + Sizes.count(left.keys().size(), "column", "columns") + " and " + OptionName.RIGHT_KEY + " "
                    + all.size() + ". Give one " + OptionName.RIGHT_KEY + " for each " + OptionName.KEY + ".");
        }
        for (int i = 0; i < all.size(); i++) {
            ColumnKey own = all.get(i);
            all.set(i, own.orderedAs(left.keys().get(i)));
            if (own.hasOrder() && !own.equals(all.get(i))) {
                throw new OptionException(OptionName.RIGHT_KEY + " " + Texts.quote(own.written())
                        + " has another type or order than " + OptionName.KEY + " "
                        + Texts.quote(left.keys().get(i).written())
                        + ". Put those on " + OptionName.KEY + ", which gives them to both sides.");
            }
        }
        return new KeyPlan(all, 0, Rest.ARRIVAL, ordering, Lines.AS_TEXT, Use.PAIR, 0);
    }

    /** The columns that a key stands for whose values are measured. On plain lines that is one field. */
    public List<ColumnKey> measured(ColumnKey key) {
        if (first.format() != Format.LINES) {
            return columns(List.of(key));
        }
        FieldKey field = requireField(key, FieldKey.parse(key.column()));
        if (field.hasLetters()) {
            throw new OptionException(key.option() + " takes a field without letters, and " + Texts.quote(key.column())
                    + " has some. Write a type as in 2:number.");
        }
        return List.of(key.with(key.type(), field.closed().withoutBlanks()));
    }

    /** Keys that name values, so that on plain lines a number is one field, and its blanks do not count. */
    private List<ColumnKey> columns(List<ColumnKey> keys) {
        List<ColumnKey> all = new ArrayList<>();
        for (ColumnKey key : keys) {
            if (first.format() == Format.LINES && key.isBare()) {
                FieldKey field = requireField(key, FieldKey.parse(key.column())).closed();
                all.add(withLetters(key, ordering.hasSeparator() ? field : field.withoutBlanks()));
            } else {
                apply(key, Letters.NONE, all);
            }
        }
        return all;
    }

    /** Whether none has a word after a colon, so that plain lines are ordered as by GNU sort. */
    private static boolean areBare(List<ColumnKey> keys) {
        for (ColumnKey key : keys) {
            if (!key.isBare()) {
                return false;
            }
        }
        return true;
    }

    private List<ColumnKey> posixKeys(List<ColumnKey> keys) {
        boolean implied = keys.isEmpty() && (letters.changeOrder() || ordering.locale() != null);
        List<ColumnKey> all = new ArrayList<>();
        boolean inherited = false;
        for (ColumnKey key : implied ? ColumnKey.parseAll(OptionName.KEY, "1") : keys) {
            FieldKey field = requireField(key, FieldKey.parse(key.column()));
            inherited |= !field.hasLetters();
            all.add(withLetters(key, field.inheriting(letters)));
        }
        if (letters.changeOrder() && !inherited) {
            remarkOnUninherited(letters.text().replace("r", ""));
        }
        return all;
    }

    private void remarkOnUninherited(String idle) {
        notices.accept(
                Letters.asSetting(idle) + " has no effect on a key that has an order of its own. Add it to the key.");
    }

    private static ColumnKey withLetters(ColumnKey key, FieldKey field) {
        field.letters().requireOneOrder();
        return key.with(ValueType.LETTERS, field);
    }

    private FieldKey requireField(ColumnKey key, @Nullable FieldKey field) {
        if (field == null) {
            boolean numbered =
                    Character.isDigit(key.column().charAt(0)) && !key.column().contains(":");
            throw new FileException(first.name() + ": there is no column " + Texts.quote(key.column())
                    + ", as the input is read as lines, whose fields have numbers. "
                    + (numbered
                            ? "Write " + FieldKey.SYNTAX + ", as in " + OptionName.either("-k2,2n", "by(\"2,2n\")")
                                    + "."
                            : "Pass " + OptionName.FORMAT_WITH_NAMES + ".")
                    + (numbered ? "" : key.syntaxAdvice()));
        }
        return field;
    }

    /** With no key, an order other than that of text is about the first column, and one of text about all of them. */
    private List<ColumnKey> impliedKeys() {
        if (!letters.changeOrder() && ordering.locale() == null) {
            return List.of();
        }
        if (!(first instanceof CsvReader table)) {
            throw new OptionException(
                    (letters.changeOrder() ? Letters.asSetting(letters.text()) : OptionName.LOCALE.toString())
                            + " needs a field of the JSON to order by. Name one with " + OptionName.KEY + ".");
        }
        int columns = letters.compareText() || letters.has('V') ? table.names().size() : 1;
        return ColumnKey.parseAll(OptionName.KEY, "1," + Math.max(1, Math.min(columns, JsonScanner.MOST_PATHS)));
    }

    /** Adds the keys that one key stands for, outside GNU sort's own order of lines. */
    private void apply(ColumnKey key, Letters global, List<ColumnKey> all) {
        if (first.format() == Format.LINES) {
            all.add(applyToLines(key, global));
            return;
        }
        boolean byPosition = first instanceof CsvReader && key.isBare() && !hasName(key.column());
        FieldKey field = byPosition && JsonPath.number(key.column()) < 0 ? FieldKey.parse(key.column()) : null;
        if (field == null) {
            all.add(ordered(key, key.column(), global));
            return;
        }
        if (!field.hasWholeFields() || field.closed().lastField() < field.firstField()) {
            throw new FileException(first.name() + " is read as CSV, where a key is whole columns, and "
                    + Texts.quote(key.column()) + " is not. Write it as in "
                    + OptionName.either("-k2,2n", "by(\"2,2n\")")
                    + ", or pass " + OptionName.FORMAT_LINES + ".");
        }
        if (field.hasLetters() && !global.isEmpty()) {
            remarkOnUninherited(global.text());
        }
        int last = (int) Math.min(field.closed().lastField(), (long) field.firstField() + JsonScanner.MOST_PATHS);
        for (int i = 0; i <= last - field.firstField(); i++) {
            String position = String.valueOf(field.firstField() + i);
            all.add(ordered(
                    key,
                    hasName(position) ? "0" + position : position,
                    field.inheriting(global).letters()));
        }
    }

    private ColumnKey applyToLines(ColumnKey key, Letters global) {
        int position = JsonPath.number(key.column());
        if (position < 1) {
            FieldKey field = requireField(key, FieldKey.parse(key.column()));
            if (key.isBare()) {
                return withLetters(key, field.inheriting(global));
            }
            if (field.hasLetters()) {
                throw new OptionException("The key " + Texts.quote(key.written())
                        + " has both letters and words after a colon. Use one kind, as in 2,2nr or 2,2:number:desc.");
            }
            ColumnKey typed = ordered(key, key.column(), global);
            return typed.with(
                    typed.type(),
                    ordering.hasSeparator() ? field.closed() : field.closed().withoutBlanks());
        }
        ColumnKey column = ordered(key, key.column(), global);
        boolean whole = position == 1 && !ordering.hasSeparator() && isOneValue(column.type());
        return column.with(column.type(), whole ? FieldKey.WHOLE_LINE : FieldKey.of(position, ordering));
    }

    /** Whether the blanks of the first line lie within one time or size, as in {@code 2026-03-01 09:30} or {@code 64 MiB}. */
    private boolean isOneValue(ValueType type) {
        if (type != ValueType.TIME && type != ValueType.SIZE) {
            return false;
        }
        byte[] head = first.scanner().peek(Sizes.KIB);
        Span line = new Span()
                .set(new String(head, UTF_8)
                        .lines()
                        .filter(text -> !text.isBlank())
                        .findFirst()
                        .orElse("")
                        .strip());
        boolean valid = type == ValueType.TIME
                ? new TimeKeys(rules).write(line, new ByteSink())
                : new SizeKeys().write(line, DecimalMark.POINT, new ByteSink());
        return (valid && line.contains(' '))
                || (type == ValueType.TIME && String.valueOf(rules.timeFormat()).contains(" "));
    }

    /** Says some letters in the terms of a column. A type that the key has already stays. */
    private ColumnKey ordered(ColumnKey key, String column, Letters order) {
        order.requireOneOrder();
        if (order.has('d') || order.has('i') || order.has('M')) {
            throw new OptionException(OptionName.either("-d, -i and -M", "The orders d, i and M")
                    + " are for the fields of plain lines, and "
                    + Texts.quote(key.written()) + " is a column of " + first.name()
                    + ". Pass " + OptionName.FORMAT_LINES + " and a key such as "
                    + OptionName.either("-k2,2M", "by(\"2,2M\")") + ", or use :time.");
        }
        ValueType type = order.has('n') || order.has('g')
                ? ValueType.NUMBER
                : order.has('h') ? ValueType.SIZE : order.has('V') ? ValueType.NATURAL : key.type();
        if (key.type() != ValueType.UNTYPED && type != key.type()) {
            remarkOnUninherited(order.text().replaceAll("[bfr]", ""));
            type = key.type();
        }
        return key.with(column, type, key.descending() != order.has('r'), key.ignoreCase() || order.has('f'));
    }

    private boolean hasName(String name) {
        return first instanceof CsvReader table && table.names().stream().anyMatch(name::equalsIgnoreCase);
    }

    private KeyPlan remark(KeyPlan plan) {
        if (ordering.zeroEnded() && first.format() != Format.LINES) {
            throw new OptionException(OptionName.ZERO_TERMINATED + " is for plain lines, and " + first.name()
                    + " is not read as such. Pass " + OptionName.FORMAT_LINES + ".");
        }
        if (ordering.hasSeparator() && first.format() == Format.JSONL) {
            notices.accept(OptionName.FIELD_SEPARATOR
                    + " has no effect on JSON Lines, whose fields have names. Leave it out.");
        }
        if (ordering.locale() != null && plan.keys().stream().noneMatch(KeyPlanner::isText)) {
            notices.accept(OptionName.LOCALE + " has no effect on the order without a key of text. Pass "
                    + OptionName.KEY.with("COLUMN") + ".");
        }
        return plan;
    }

    private static boolean isText(ColumnKey key) {
        return key.type() == ValueType.LETTERS
                ? requireNonNull(key.field()).letters().compareText()
                : key.type().isText();
    }
}
