package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.key.ColumnKey.ValueType;
import io.github.ovcsort.files.internal.key.KeyRules.DecimalMark;
import io.github.ovcsort.files.internal.key.KeyRules.Invalid;
import io.github.ovcsort.files.internal.scan.JsonPath;
import io.github.ovcsort.files.internal.scan.JsonScanner.Kind;
import io.github.ovcsort.files.internal.scan.Place;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.Locale;
import java.util.function.Consumer;

/**
 * Writes one column of the key, for all the inputs of one sort: a marker, and then the value if there is one. Only the
 * value is inverted for a descending column, so nulls and invalid values stay at their end.
 */
final class ColumnEncoder {
    private static final int INVALID_FIRST = 0x10;
    private static final int NULL_FIRST = 0x11;
    private static final int VALUE = 0x12;
    private static final int NULL_LAST = 0x13;
    private static final int INVALID_LAST = 0x14;

    final ColumnKey key;
    private final KeyRules rules;
    private final Consumer<String> notices;
    private final TimeKeys times;
    private final TextHints hints;
    private Kind jsonKind = Kind.MISSING;
    private long invalidValues;
    private String firstInvalid = "";
    private boolean noticedMixedOffsets;
    private boolean centuryUnmentioned;

    ColumnEncoder(ColumnKey key, KeyRules rules, Consumer<String> notices) {
        this.key = key;
        this.rules = rules;
        this.notices = notices;
        this.times = new TimeKeys(rules);
        TimeFormat format = rules.timeFormat();
        this.centuryUnmentioned = format != null && format.lacksCentury();
        this.hints = new TextHints(key, notices);
    }

    /** Writes a value given as UTF-8 text, and returns whether it was null. */
    boolean writeText(Span value, Place place, ByteSink sink) {
        if (key.type() == ValueType.NUMBER || key.type() == ValueType.TIME) {
            value.trim();
        }
        if (value.isEmpty()) {
            return writeNull(sink);
        }
        return write(value, key.type(), rules.decimalMark(), place, sink);
    }

    /** Writes a value of JSON, and returns whether it was null. */
    boolean writeJson(Kind kind, Span value, Place place, ByteSink sink) {
        if (kind == Kind.CONTAINER) {
            String advice = "is not a single value. Reach into it with a JSON Pointer, or pass --invalid last.";
            return writeInvalid(value, advice, place, sink);
        }
        if (key.type() == ValueType.UNTYPED && kind != jsonKind && !value.isEmpty()) {
            adopt(kind, value, place);
        }
        if (kind == Kind.NUMBER && (key.type() == ValueType.UNTYPED || key.type() == ValueType.NUMBER)) {
            return write(value, ValueType.NUMBER, DecimalMark.POINT, place, sink);
        }
        return writeText(value, place, sink);
    }

    boolean writeNull(ByteSink sink) {
        sink.writeByte(key.nullsFirst() ? NULL_FIRST : NULL_LAST);
        return true;
    }

    private void adopt(Kind kind, Span value, Place place) {
        if (jsonKind != Kind.MISSING) {
            throw new FileException(quote(value, place) + " is a " + lowerCase(kind) + ", and earlier values are "
                    + lowerCase(jsonKind) + "s. Pass " + key.flag("number") + " (with --invalid last for the rest) or "
                    + key.flag("text") + ".");
        }
        jsonKind = kind;
    }

    private boolean write(Span value, ValueType type, DecimalMark mark, Place place, ByteSink sink) {
        sink.writeByte(VALUE);
        int start = sink.size();
        if (type == ValueType.NUMBER
                ? !NumberKeys.write(value, mark, sink)
                : type == ValueType.TIME && !writeTime(value, place, sink)) {
            sink.setSize(start - 1);
            return writeInvalid(
                    value, rules.invalid() == Invalid.ERROR ? objection(value, type, mark) : "", place, sink);
        }
        String remark = type == ValueType.UNTYPED ? hints.see(value) : null;
        if (remark != null) {
            notices.accept(quote(value, place) + " " + remark);
        }
        if (type == ValueType.UNTYPED || type == ValueType.TEXT) {
            if (key.ignoreCase()) {
                TextKeys.writeFolded(value, sink);
            } else {
                TextKeys.write(value, sink);
            }
        }
        if (key.descending()) {
            TextKeys.invert(sink, start);
        }
        return false;
    }

    private boolean writeTime(Span value, Place place, ByteSink sink) {
        boolean valid = times.write(value, sink);
        if (times.mixesOffsets() && !noticedMixedOffsets) {
            noticedMixedOffsets = true;
            notices.accept(quote(value, place) + " mixes times with and without an offset."
                    + " Those without one are taken as UTC; --zone changes that.");
        }
        if (valid && centuryUnmentioned) {
            centuryUnmentioned = false;
            notices.accept(quote(value, place) + " was read under a --time-format with two digits for the year."
                    + " Such years are taken as 2000 to 2099, so write earlier ones in full.");
        }
        return valid;
    }

    private String objection(Span value, ValueType type, DecimalMark mark) {
        String objection =
                type == ValueType.NUMBER ? NumberKeys.objection(value, mark) : times.objection(value.toString());
        return objection.isEmpty()
                ? "is not a " + lowerCase(type) + ". Fix the cell, or pass --invalid last."
                : objection;
    }

    /** Invalid values keep their text, so that {@code -u} does not take them all for one. */
    private boolean writeInvalid(Span value, String objection, Place place, ByteSink sink) {
        if (rules.invalid() == Invalid.ERROR) {
            throw new FileException(quote(value, place) + " " + objection);
        }
        if (invalidValues++ == 0) {
            firstInvalid = quote(value, place);
        }
        sink.writeByte(rules.invalid() == Invalid.FIRST ? INVALID_FIRST : INVALID_LAST);
        TextKeys.write(value, sink);
        return false;
    }

    /** The place, the column and the value, with which a message starts. */
    String quote(Span value, Place place) {
        String column = JsonPath.number(key.column()) < 0 ? Texts.quote(key.column()) : key.column();
        return place.where() + ", column " + column + ": " + Texts.quote(value.toString());
    }

    void finish() {
        hints.finish();
        if (invalidValues > 0) {
            notices.accept(
                    firstInvalid + (invalidValues == 1 ? " is" : " and " + Sizes.count(invalidValues - 1) + " more are")
                            + " invalid, and placed " + lowerCase(rules.invalid()) + ".");
        }
    }

    private static String lowerCase(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
