package io.github.ovcsort.files.internal.key.value;

import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.text.Normalizer;

/**
 * UTF-8 text, ended so that no value is a prefix of another. Here and in the other forms the bytes below 3 are avoided,
 * because the sort would escape them once more.
 */
public final class TextKeys {
    public static final int END = 3;
    private static final int ESCAPE = 4;

    private TextKeys() {}

    public static void write(Span text, ByteSink sink) {
        byte[] source = text.bytes;
        byte[] target = sink.reserve(2L * text.length() + 1);
        int at = sink.size();
        for (int i = text.from, to = text.to; i < to; i++) {
            byte next = source[i];
            if ((next & 0xFF) <= ESCAPE) {
                target[at++] = ESCAPE;
            }
            target[at++] = next;
        }
        target[at] = END;
        sink.setSize(at + 1);
    }

    /** Points {@code text} at its form with each accent joined to its letter. Bytes that are not UTF-8 stay as they are. */
    public static Span compose(Span text) {
        // The combining accents of Latin, Greek and Cyrillic start with one of these bytes.
        if (text.isAscii() || !(text.contains((byte) 0xCC) || text.contains((byte) 0xCD))) {
            return text;
        }
        String decoded = text.toString();
        return decoded.indexOf('\uFFFD') >= 0 ? text : text.set(Normalizer.normalize(decoded, Normalizer.Form.NFC));
    }

    /** Folds case as {@link String#CASE_INSENSITIVE_ORDER} does. */
    public static void writeFolded(Span text, ByteSink sink) {
        int start = sink.size();
        write(foldBeyondAscii(text), sink);
        foldAscii(sink, start);
    }

    /** Points {@code text} at its folded form, unless it is all ASCII. */
    public static Span foldBeyondAscii(Span text) {
        if (text.isAscii()) {
            return text;
        }
        StringBuilder folded = new StringBuilder();
        text.toString()
                .codePoints()
                .forEach(c -> folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c))));
        return text.set(folded.toString());
    }

    public static void foldAscii(ByteSink sink, int start) {
        byte[] bytes = sink.array();
        for (int i = start; i < sink.size(); i++) {
            bytes[i] = (byte) (bytes[i] >= 'A' && bytes[i] <= 'Z' ? bytes[i] | 0x20 : bytes[i]);
        }
    }

    /** Reverses the order of what was written from {@code start} on. */
    public static void invert(ByteSink sink, int start) {
        byte[] bytes = sink.array();
        for (int i = start; i < sink.size(); i++) {
            bytes[i] = (byte) ~bytes[i];
        }
    }
}
