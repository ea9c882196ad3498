package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.ValueType;
import io.github.ovcsort.files.internal.key.syntax.FieldKey;
import io.github.ovcsort.files.internal.key.value.Collated;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.key.value.KeyRules.DecimalMark;
import io.github.ovcsort.files.internal.key.value.KeyRules.Invalid;
import io.github.ovcsort.files.internal.key.value.NumberKeys;
import io.github.ovcsort.files.internal.key.value.Quantity;
import io.github.ovcsort.files.internal.key.value.SizeKeys;
import io.github.ovcsort.files.internal.key.value.TextKeys;
import io.github.ovcsort.files.internal.key.value.TimeFormat;
import io.github.ovcsort.files.internal.key.value.TimeKeys;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Count;
import io.github.ovcsort.files.internal.scan.Findings.Fact;
import io.github.ovcsort.files.internal.scan.JsonPath;
import io.github.ovcsort.files.internal.scan.JsonScanner.Kind;
import io.github.ovcsort.files.internal.scan.Place;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.key.DigitRuns;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes one column of the key, for all the inputs of one sort: a marker, and then the value if there is one. Only the
 * value is inverted for a descending column, so nulls and invalid values stay at their end.
 */
public final class ColumnEncoder {
    private static final int INVALID_FIRST = 0x10;
    private static final int NULL_FIRST = 0x11;
    private static final int VALUE = 0x12;
    private static final int NULL_LAST = 0x13;
    private static final int INVALID_LAST = 0x14;
    // The first byte of a number lies between these, inverted or not.
    private static final int UNIT_FIRST = 0x10;
    private static final int UNIT_LAST = 0xF0;

    /** What the column's values are for. */
    enum Role {
        ORDER,
        MATCH,
        MEASURE
    }

    public final ColumnKey key;

    private final Role role;
    private final KeyRules rules;
    private final Consumer<String> notices;
    private final TimeKeys times;
    private final TextHints hints;
    private final @Nullable SizeKeys sizes;
    private final @Nullable Collated collated;
    private final ByteSink folded = new ByteSink();
    private final Fact<Kind> jsonKind;
    private final Count invalidValues;
    private final Fact<String> firstInvalid;
    private final Fact<Boolean> noticedMixedOffsets;
    private final Fact<Boolean> noticedClockChange;
    private final Fact<Boolean> noticedMixedUnits;
    private final Fact<Boolean> centuryUnmentioned;
    private final Fact<Boolean> sawNull;
    private final Fact<Boolean> sawValue;
    private final Fact<Boolean> sawNumber;
    /** That of the first number, which is empty if it has none. */
    private final Fact<String> firstUnit;

    ColumnEncoder(
            ColumnKey key,
            Role role,
            KeyRules rules,
            @Nullable Locale locale,
            Consumer<String> notices,
            Findings findings) {
        this.key = key;
        this.role = role;
        this.rules = rules;
        this.notices = notices;
        this.times = new TimeKeys(rules, findings);
        this.sizes = key.type() == ValueType.SIZE ? new SizeKeys() : null;
        this.collated = locale != null && key.type().isText() ? new Collated(locale, key.ignoreCase()) : null;
        TimeFormat format = rules.timeFormat();
        this.hints = new TextHints(key, role == Role.MATCH ? ofOrder -> {} : notices, findings);
        this.invalidValues = findings.count();
        this.jsonKind = findings.fact(Kind.MISSING);
        this.firstInvalid = findings.fact("");
        this.noticedMixedOffsets = findings.fact(false);
        this.noticedClockChange = findings.fact(false);
        this.noticedMixedUnits = findings.fact(false);
        this.centuryUnmentioned = findings.fact(format != null && format.lacksCentury());
        this.sawNull = findings.fact(false);
        this.sawValue = findings.fact(false);
        this.sawNumber = findings.fact(false);
        this.firstUnit = findings.fact("");
    }

    /** Whether a value need not be text, as it is only put in the order of its bytes. */
    public boolean comparesBytes() {
        return role == Role.ORDER && !needsUtf8() && !key.type().isParsed();
    }

    /** Whether the value's characters count, and not only its bytes. */
    public boolean needsUtf8() {
        return key.ignoreCase() || collated != null;
    }

    /** Writes a value given as UTF-8 text, and returns whether it was null. */
    public boolean writeText(Span value, Place place, ByteSink sink) {
        if (key.type().isParsed()) {
            value.trim();
        }
        if (value.isEmpty()) {
            return writeNull(sink);
        }
        return write(value, key.type(), rules.decimalMark(), place, sink);
    }

    /** Writes a value of JSON, and returns whether it was null. */
    public boolean writeJson(Kind kind, Span value, Place place, ByteSink sink) {
        if (kind == Kind.CONTAINER) {
            String advice = "is not a single value. Reach into it with a JSON Pointer, or pass "
                    + OptionName.INVALID_LAST + ".";
            return writeInvalid(value, advice, place, sink);
        }
        if (key.type() == ValueType.UNTYPED && kind != jsonKind.get() && !value.isEmpty()) {
            adopt(kind, value, place);
        }
        if (kind == Kind.NUMBER && (key.type() == ValueType.UNTYPED || key.type() == ValueType.NUMBER)) {
            return write(value, ValueType.NUMBER, DecimalMark.POINT, place, sink);
        }
        if (kind == Kind.NUMBER && key.type() == ValueType.SIZE) {
            return write(value, ValueType.SIZE, DecimalMark.POINT, place, sink);
        }
        return writeText(value, place, sink);
    }

    /** Writes text that is not blank, for a column with no type whose values must all be of the same kind. */
    public void writeAs(Kind kind, Span value, Place place, ByteSink sink) {
        if (kind != jsonKind.get()) {
            adopt(kind, value, place);
        }
        write(value, kind == Kind.NUMBER ? ValueType.NUMBER : ValueType.UNTYPED, rules.decimalMark(), place, sink);
    }

    /** Whether what was written from {@code start} on is neither null nor invalid. */
    public static boolean isValue(ByteSink sink, int start) {
        return sink.array()[start] == VALUE;
    }

    void requireSameKind(String input, ColumnEncoder other, String otherInput) {
        Kind own = jsonKind.get();
        Kind theirs = other.jsonKind.get();
        if (own != theirs && own != Kind.MISSING && theirs != Kind.MISSING) {
            throw new FileException(column() + " holds " + lowerCase(own) + "s in " + input + ", and " + other.column()
                    + " holds " + lowerCase(theirs) + "s in " + otherInput + ", so no rows would match. Pass "
                    + key.flag("number") + " or " + key.flag("text") + ".");
        }
    }

    public boolean writeNull(ByteSink sink) {
        sawNull.set(true);
        sink.writeByte(key.nullsFirst() ? NULL_FIRST : NULL_LAST);
        return true;
    }

    private void adopt(Kind kind, Span value, Place place) {
        if (jsonKind.get() != Kind.MISSING) {
            throw new FileException(quote(value, place) + " is a " + lowerCase(kind) + ", and earlier values are "
                    + lowerCase(jsonKind.get()) + "s. Pass " + key.flag("number")
                    + " (with " + OptionName.INVALID_LAST + " for the rest) or "
                    + key.flag("text") + ".");
        }
        jsonKind.set(kind);
    }

    private boolean write(Span value, ValueType type, DecimalMark mark, Place place, ByteSink sink) {
        if (!sawValue.get()) {
            sawValue.set(true);
        }
        sink.writeByte(VALUE);
        int start = sink.size();
        if (type == ValueType.NUMBER && NumberKeys.write(value, mark, sink)) {
            seeUnit("", value, place);
        } else if (type == ValueType.NUMBER && writeQuantity(value, mark, place, sink)) {
            return false;
        } else if (type == ValueType.NUMBER
                || (type == ValueType.TIME && !writeTime(value, place, sink))
                || (sizes != null && !sizes.write(value, mark, sink))) {
            sink.setSize(start - 1);
            return writeInvalid(
                    value, rules.invalid() == Invalid.ERROR ? objection(value, type, mark) : "", place, sink);
        }
        String remark = type == ValueType.UNTYPED ? hints.see(value) : null;
        if (remark != null) {
            notices.accept(quote(value, place) + " " + remark);
        }
        if (type.isText()) {
            writeCharacters(value, sink);
        } else if (type == ValueType.NATURAL) {
            writeNatural(value, sink);
        }
        if (key.descending()) {
            TextKeys.invert(sink, start);
        }
        return false;
    }

    private void writeCharacters(Span value, ByteSink sink) {
        if (collated != null) {
            collated.write(value.toString(), sink);
        } else if (key.ignoreCase()) {
            TextKeys.writeFolded(value, sink);
        } else {
            TextKeys.write(value, sink);
        }
    }

    private void writeNatural(Span value, ByteSink sink) {
        if (key.ignoreCase()) {
            TextKeys.foldBeyondAscii(value);
            folded.setSize(0);
            folded.write(value.bytes, value.from, value.length());
            TextKeys.foldAscii(folded, 0);
            value.set(folded.array(), 0, folded.size());
        }
        DigitRuns.write(value.bytes, value.from, value.to, sink);
    }

    /** Writes the unit and then the number, so that a key never depends on the other rows. */
    private boolean writeQuantity(Span value, DecimalMark mark, Place place, ByteSink sink) {
        Quantity quantity = Quantity.of(value);
        if (quantity == null || (rules.invalid() != Invalid.ERROR && quantity.hasWordForUnit())) {
            return false;
        }
        sink.writeByte(rules.invalid() == Invalid.FIRST ? UNIT_FIRST : UNIT_LAST);
        TextKeys.write(new Span().set(quantity.unit()), sink);
        int start = sink.size();
        if (!NumberKeys.write(quantity.number(), mark, sink)) {
            return false;
        }
        seeUnit(quantity.unit(), value, place);
        if (key.descending()) {
            TextKeys.invert(sink, start);
        }
        return true;
    }

    private void seeUnit(String unit, Span value, Place place) {
        if (!sawNumber.get()) {
            sawNumber.set(true);
            firstUnit.set(unit);
        } else if (!unit.equals(firstUnit.get()) && !noticedMixedUnits.get()) {
            noticedMixedUnits.set(true);
            String problem = quote(value, place) + " has " + describe(unit) + ", and the first number has "
                    + describe(firstUnit.get()) + ". ";
            if (role == Role.MEASURE) {
                throw new FileException(problem + "Convert them to one.");
            }
            if (rules.invalid() == Invalid.ERROR) {
                throw new FileException(problem + "Fix the cell, or pass " + OptionName.INVALID_LAST + ".");
            }
            notices.accept(problem + "Each unit is sorted apart. To compare them, convert them to one.");
        }
    }

    private static String describe(String unit) {
        return unit.isEmpty() ? "no unit" : "the unit " + Texts.quote(unit);
    }

    private boolean writeTime(Span value, Place place, ByteSink sink) {
        boolean valid = times.write(value, sink);
        if (times.mixesOffsets() && !noticedMixedOffsets.get()) {
            noticedMixedOffsets.set(true);
            notices.accept(quote(value, place) + " mixes times with and without an offset."
                    + " Those without one are taken as UTC; " + OptionName.ZONE + " changes that.");
        }
        if (times.sawClockChange() && !noticedClockChange.get()) {
            noticedClockChange.set(true);
            notices.accept(quote(value, place) + " falls in an hour that its zone skips or repeats, and was read with"
                    + " the offset from before the change. Write such times with their offset.");
        }
        if (valid && centuryUnmentioned.get()) {
            centuryUnmentioned.set(false);
            notices.accept(quote(value, place) + " was read under a " + OptionName.TIME_FORMAT
                    + " with two digits for the year."
                    + " Such years are taken as 2000 to 2099, so write earlier ones in full.");
        }
        return valid;
    }

    private String objection(Span value, ValueType type, DecimalMark mark) {
        Quantity quantity = Quantity.of(value);
        Span number = quantity == null ? value : quantity.number();
        boolean wrongUnit = type == ValueType.SIZE && NumberKeys.write(number, mark, new ByteSink());
        String objection = type == ValueType.TIME
                ? times.objection(value.toString())
                : wrongUnit ? "" : NumberKeys.objection(number, mark);
        FieldKey field = key.field();
        boolean severalFields = field != null && field.isWholeLine() && (value.contains(' ') || value.contains('\t'));
        return (objection.isEmpty()
                        ? "is not a " + lowerCase(type) + ". Fix the cell, or pass " + OptionName.INVALID_LAST + "."
                        : objection)
                + (severalFields ? " " + key.wholeLineAdvice() : "");
    }

    /** Invalid values keep their text, so that {@code -u} does not take them all for one. */
    private boolean writeInvalid(Span value, String objection, Place place, ByteSink sink) {
        if (rules.invalid() == Invalid.ERROR) {
            throw new FileException(quote(value, place) + " " + objection);
        }
        invalidValues.value++;
        if (firstInvalid.get().isEmpty()) {
            firstInvalid.set(quote(value, place));
        }
        sink.writeByte(rules.invalid() == Invalid.FIRST ? INVALID_FIRST : INVALID_LAST);
        TextKeys.write(value, sink);
        return false;
    }

    /** The place, the column and the value, with which a message starts. */
    public String quote(Span value, Place place) {
        return place.where() + ", column " + column() + ": " + Texts.quote(value.toString());
    }

    String column() {
        return JsonPath.number(key.column()) < 0 ? Texts.quote(key.column()) : key.column();
    }

    void finish() {
        hints.finish();
        if (sawNull.get() && !sawValue.get() && invalidValues.value == 0) {
            notices.accept((role == Role.ORDER
                            ? "The key in column " + column() + " is empty in every row, so it orders nothing."
                            : "Column " + column() + " is empty in every row.")
                    + " Check " + key.option()
                    + ", and " + OptionName.DELIMITER + " if there is one: two in a row enclose an empty value.");
        }
        if (invalidValues.value > 0) {
            notices.accept(firstInvalid.get()
                    + (invalidValues.value == 1 ? " is" : " and " + Sizes.count(invalidValues.value - 1) + " more are")
                    + " invalid, and "
                    + (role == Role.MEASURE ? "left out of " + key.option() : "placed " + lowerCase(rules.invalid()))
                    + ".");
        }
    }

    private static String lowerCase(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
