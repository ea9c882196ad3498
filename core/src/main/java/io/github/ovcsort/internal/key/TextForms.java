package io.github.ovcsort.internal.key;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import java.util.function.IntUnaryOperator;

/** Text as {@link Symbols}: its UTF-16 units, its code points, or its code points with their case folded. */
final class TextForms {
    static final KeyForm<String> UTF_16 = KeyForm.twoWay(String.class, TextForms::writeUtf16, TextForms::read);
    static final KeyForm<String> CODE_POINTS =
            KeyForm.twoWay(String.class, TextForms::writeCodePoints, TextForms::read);
    static final KeyForm<String> IGNORING_CASE = KeyForm.oneWay(String.class, TextForms::writeFolded);

    private TextForms() {}

    static void writeUtf16(String text, ByteSink sink) {
        boolean plain = writePlain(text, sink);
        if (!plain) {
            writeUnits(text, sink);
        }
        sink.writeByte(plain ? Symbols.END : Symbols.END_OF_CODED);
    }

    private static void writeUnits(String text, ByteSink sink) {
        long length = 0;
        for (int i = 0; i < text.length(); i++) {
            length += Symbols.lengthOf(text.charAt(i));
        }
        byte[] bytes = sink.reserve(length);
        int at = sink.size();
        for (int i = 0; i < text.length(); i++) {
            at = Symbols.put(text.charAt(i), bytes, at);
        }
        sink.setSize(at);
    }

    private static void writeCodePoints(String text, ByteSink sink) {
        boolean plain = writePlain(text, sink);
        if (!plain) {
            writeMapped(text, IntUnaryOperator.identity(), sink);
        }
        sink.writeByte(plain ? Symbols.END : Symbols.END_OF_CODED);
    }

    private static void writeFolded(String text, ByteSink sink) {
        int start = sink.size();
        if (writePlain(text, sink)) {
            byte[] bytes = sink.array();
            for (int i = start; i < sink.size(); i++) {
                bytes[i] = (byte) Character.toLowerCase((char) bytes[i]);
            }
        } else {
            writeMapped(text, TextForms::fold, sink);
        }
        sink.writeByte(Symbols.END);
    }

    /** Copies the text in bulk if each character stands for itself. Otherwise it writes nothing and returns false. */
    private static boolean writePlain(String text, ByteSink sink) {
        int start = sink.size();
        if (sink.writeLatin1(text) && Symbols.allPlain(sink.array(), start, sink.size())) {
            return true;
        }
        sink.setSize(start);
        return false;
    }

    private static void writeMapped(String text, IntUnaryOperator mapping, ByteSink sink) {
        int at = 0;
        while (at < text.length()) {
            int codePoint = text.codePointAt(at);
            Symbols.write(mapping.applyAsInt(codePoint), sink);
            at += Character.charCount(codePoint);
        }
    }

    /** Reads units and code points alike: appending a surrogate as a code point appends that one unit. */
    static String read(ByteSource source, int end) {
        int from = source.position();
        int to = end - 1;
        if (source.array()[to] == Symbols.END) {
            return new String(source.array(), from, to - from, ISO_8859_1);
        }
        char[] units = new char[to - from];
        int length = 0;
        while (source.position() < to) {
            length += Character.toChars(Symbols.read(source), units, length);
        }
        return new String(units, 0, length);
    }

    static int compareCodePoints(String a, String b) {
        return compareMapped(a, b, IntUnaryOperator.identity());
    }

    /**
     * The order of {@link String#CASE_INSENSITIVE_ORDER}, wherever that is an order. It goes round in a circle on a
     * lone high surrogate that a supplementary character follows, which no byte form could match.
     */
    static int compareIgnoringCase(String a, String b) {
        return compareMapped(a, b, TextForms::fold);
    }

    private static int compareMapped(String a, String b, IntUnaryOperator mapping) {
        // Code points that map to one value take the same number of units, so one position serves both texts.
        int at = 0;
        while (at < a.length() && at < b.length()) {
            int left = a.codePointAt(at);
            int right = b.codePointAt(at);
            int order = left == right ? 0 : mapping.applyAsInt(left) - mapping.applyAsInt(right);
            if (order != 0) {
                return order;
            }
            at += Character.charCount(left);
        }
        return a.length() - b.length();
    }

    private static int fold(int codePoint) {
        return Character.toLowerCase(Character.toUpperCase(codePoint));
    }
}
