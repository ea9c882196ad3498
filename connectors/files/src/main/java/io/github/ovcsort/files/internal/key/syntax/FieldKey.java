package io.github.ovcsort.files.internal.key.syntax;

import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.Texts;
import org.jspecify.annotations.Nullable;

/**
 * A key as POSIX writes it: {@code F[.C][letters][,F[.C][letters]]}. Fields and characters count from 1.
 *
 * @param lastField {@link #END} for the end of the line
 * @param lastChar {@link #END} for the end of the field
 * @param letters its order, where {@code b} stands for the blanks at its start alone
 * @param blanksAtEnd whether {@code lastChar} counts from after the blanks of its field
 */
public record FieldKey(
        int firstField, int firstChar, int lastField, int lastChar, Letters letters, boolean blanksAtEnd) {
    public static final String SYNTAX = "F[.C][" + Letters.ALL + "][,F[.C][" + Letters.ALL + "]]";
    static final int END = 0;
    public static final FieldKey WHOLE_LINE = new FieldKey(1, 1, END, END, Letters.NONE, false);

    /** One field, without the blanks that lead it unless a separator ends fields. */
    public static FieldKey of(int field, Ordering ordering) {
        FieldKey key = new FieldKey(field, 1, field, END, Letters.NONE, false);
        return ordering.hasSeparator() ? key : key.withoutBlanks();
    }

    /** Returns null unless the text has the form of such a key, and fails if it has the form but a wrong part. */
    public static @Nullable FieldKey parse(String text) {
        int comma = text.indexOf(',');
        Position first = Position.of(comma < 0 ? text : text.substring(0, comma), 1);
        Position last = comma < 0 ? new Position(END, END, "") : Position.of(text.substring(comma + 1), END);
        if (first == null || last == null) {
            return null;
        }
        if (first.field == 0 || first.character == 0 || (comma >= 0 && last.field == 0)) {
            throw new IllegalArgumentException(
                    "The key " + Texts.quote(text) + " has a position of 0. Fields and characters count from 1.");
        }
        Letters letters = Letters.of(first.letters + last.letters.replace("b", ""));
        return new FieldKey(
                first.field, first.character, last.field, last.character, letters, last.letters.contains("b"));
    }

    private record Position(int field, int character, String letters) {
        static @Nullable Position of(String text, int usualCharacter) {
            int point = skipDigits(text, 0);
            boolean hasCharacter = text.startsWith(".", point);
            int end = hasCharacter ? skipDigits(text, point + 1) : point;
            for (char letter : text.substring(end).toCharArray()) {
                if (letter != 'R' && Letters.ALL.indexOf(letter) < 0) {
                    return null;
                }
            }
            if (point == 0 || end == point + 1) {
                return null;
            }
            return new Position(
                    number(text, 0, point),
                    hasCharacter ? number(text, point + 1, end) : usualCharacter,
                    text.substring(end));
        }

        private static int skipDigits(String text, int at) {
            while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
                at++;
            }
            return at;
        }

        /** No line is long enough to tell larger numbers apart. */
        private static int number(String text, int from, int to) {
            long value = 0;
            for (int at = from; at < to; at++) {
                value = Math.min(Integer.MAX_VALUE, 10 * value + text.charAt(at) - '0');
            }
            return (int) value;
        }
    }

    public boolean hasLetters() {
        return !letters.isEmpty() || blanksAtEnd;
    }

    /** A key with no letters of its own takes all of those that were given apart. */
    public FieldKey inheriting(Letters global) {
        return hasLetters() ? this : new FieldKey(firstField, firstChar, lastField, lastChar, global, global.has('b'));
    }

    public FieldKey withoutBlanks() {
        return new FieldKey(firstField, firstChar, lastField, lastChar, Letters.of(letters.text() + "b"), true);
    }

    /** The same part of a line, in the order of another key. */
    FieldKey orderedAs(FieldKey other) {
        Letters order = Letters.of(other.letters.without('b').text() + (letters.has('b') ? "b" : ""));
        return new FieldKey(firstField, firstChar, lastField, lastChar, order, blanksAtEnd);
    }

    /** The same key, ending with the field in which it starts unless it names an end. */
    public FieldKey closed() {
        return lastField != END ? this : new FieldKey(firstField, firstChar, firstField, END, letters, blanksAtEnd);
    }

    public boolean hasWholeFields() {
        return firstChar == 1 && lastChar == END;
    }

    /** Whether a field, counted from 1, lies between its first and its last. */
    public boolean covers(int field) {
        return field >= firstField && (lastField == END || field <= lastField);
    }

    /** Narrows a line to this key. */
    public Span find(Span line, int separator) {
        byte[] bytes = line.bytes;
        int end = line.to;
        int field = skipFields(bytes, line.from, end, firstField - 1, separator);
        int from = advance(letters.has('b') ? skipBlanks(bytes, field, end) : field, firstChar - 1, end);
        int to = end;
        if (lastField != END) {
            int last = lastField >= firstField
                    ? skipFields(bytes, field, end, lastField - firstField, separator)
                    : skipFields(bytes, line.from, end, lastField - 1, separator);
            to = lastChar == END
                    ? endOfField(bytes, last, end, separator)
                    : advance(blanksAtEnd ? skipBlanks(bytes, last, end) : last, lastChar, end);
        }
        return line.set(bytes, from, Math.max(from, to));
    }

    private static int advance(int at, int count, int end) {
        return at + Math.min(count, end - at);
    }

    private static int skipFields(byte[] bytes, int at, int end, int count, int separator) {
        for (int skipped = 0; skipped < count && at < end; skipped++) {
            at = endOfField(bytes, at, end, separator);
            at += separator != Ordering.BLANKS && at < end ? 1 : 0;
        }
        return at;
    }

    /** Where the field ends that starts at a position. */
    public static int endOfField(byte[] bytes, int at, int end, int separator) {
        if (separator != Ordering.BLANKS) {
            while (at < end && bytes[at] != (byte) separator) {
                at++;
            }
            return at;
        }
        at = skipBlanks(bytes, at, end);
        while (at < end && !isBlank(bytes[at])) {
            at++;
        }
        return at;
    }

    public static int skipBlanks(byte[] bytes, int at, int end) {
        while (at < end && isBlank(bytes[at])) {
            at++;
        }
        return at;
    }

    /** A line feed can occur only in a line that ends in a zero byte. */
    public static boolean isBlank(int value) {
        return value <= ' ' && (value == ' ' || value == '\t' || value == '\n');
    }
}
