package io.github.ovcsort.files.internal.key.gnu;

import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;

/**
 * Bytes of a line, ended so that no text is a prefix of another. A line never holds the byte that ends it, so those below
 * that one move up by one, and zero is left free to be the end. Nothing needs an escape.
 */
public final class LineBytes {
    private LineBytes() {}

    public static void write(Span text, int lineEnd, ByteSink sink) {
        byte[] source = text.bytes;
        byte[] target = sink.reserve(text.length() + 1L);
        int start = sink.size();
        int from = text.from;
        int length = text.length();
        for (int i = 0; i < length; i++) {
            int next = source[from + i] & 0xFF;
            target[start + i] = (byte) (next + ((next - lineEnd) >>> 31));
        }
        target[start + length] = 0;
        sink.setSize(start + length + 1);
    }

    /** Writes the line whose inverted form lies in a range, if it is one that ended in a line feed. */
    public static void restoreInverted(byte[] form, int from, int to, ByteSink sink) {
        int length = to - 1 - from;
        byte[] target = sink.reserve(length);
        int start = sink.size();
        for (int i = 0; i < length; i++) {
            int next = ~form[from + i] & 0xFF;
            target[start + i] = (byte) (next - ((next - '\n' - 1) >>> 31));
        }
        sink.setSize(start + length);
    }
}
