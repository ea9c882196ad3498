package io.github.ovcsort.internal.bytes;

import java.util.Locale;

/** Users' text inside our messages, made safe for a log line or a terminal. */
public final class Texts {
    private static final int LONGEST_QUOTE = 80;

    private Texts() {}

    /** Escapes a value and puts it in quotes. A long one is cut short. */
    public static String quote(String text) {
        boolean cut = text.length() > LONGEST_QUOTE;
        return '"' + escape(cut ? text.substring(0, LONGEST_QUOTE) : text) + (cut ? "...\"" : "\"");
    }

    /** Spells out the characters that could break a line, steer a terminal or hide, and leaves the rest. */
    public static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        text.codePoints().forEach(c -> {
            switch (Character.getType(c)) {
                case Character.CONTROL,
                        Character.FORMAT,
                        Character.SURROGATE,
                        Character.LINE_SEPARATOR,
                        Character.PARAGRAPH_SEPARATOR -> escaped.append(String.format(Locale.ROOT, "\\u%04x", c));
                default -> escaped.appendCodePoint(c);
            }
        });
        return escaped.toString();
    }
}
