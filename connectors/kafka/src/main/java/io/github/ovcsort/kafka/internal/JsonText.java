package io.github.ovcsort.kafka.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.Arrays;
import java.util.Base64;

/**
 * Writes bytes as JSON. The choice of escapes is part of the export's format, so it is made here and not by a library.
 * Beyond what JSON demands they cover DEL, the C1 controls, U+2028 and U+2029, which end lines or steer terminals.
 */
final class JsonText {
    private static final String SHORT_ESCAPED = "\"\\\b\f\n\r\t";
    private static final String SHORT_ESCAPES = "\"\\bfnrt";
    private static final byte[] BASE64_START = "{\"base64\":\"".getBytes(UTF_8);
    private static final int LONGEST_ESCAPE = 6;
    private static final int STRETCH = 4096;

    /** For each byte: 0 if it stands for itself, the letter of its short escape, or {@link #RARE}. */
    private static final byte[] TREATMENT = new byte[256];

    private static final byte RARE = -1;

    static {
        for (int i = 0; i < TREATMENT.length; i++) {
            int escape = SHORT_ESCAPED.indexOf(i);
            TREATMENT[i] = escape >= 0
                    ? (byte) SHORT_ESCAPES.charAt(escape)
                    : i < ' ' || i == 0x7F || i == 0xC2 || i == 0xE2 ? RARE : 0;
        }
    }

    private JsonText() {}

    /** Writes UTF-8 as a string, and any other bytes as {@code {"base64":"..."}}. */
    static void write(byte[] bytes, int from, int to, ByteSink sink) {
        if (isUtf8(bytes, from, to)) {
            sink.writeByte('"');
            for (int at = from; at < to; ) {
                at = escape(bytes, at, Math.min(to, at + STRETCH), sink);
            }
            sink.writeByte('"');
        } else {
            byte[] encoded = Base64.getEncoder().encode(Arrays.copyOfRange(bytes, from, to));
            sink.write(BASE64_START, 0, BASE64_START.length);
            sink.write(encoded, 0, encoded.length);
            sink.writeByte('"');
            sink.writeByte('}');
        }
    }

    static String quote(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        ByteSink sink = new ByteSink();
        write(bytes, 0, bytes.length, sink);
        return new String(sink.array(), 0, sink.size(), UTF_8);
    }

    static boolean isUtf8(byte[] bytes, int from, int to) {
        if (new Span().set(bytes, from, to).isAscii()) {
            return true;
        }
        String text = new String(bytes, from, to - from, UTF_8);
        if (text.indexOf('\uFFFD') < 0) {
            return true;
        }
        byte[] again = text.getBytes(UTF_8);
        return Arrays.equals(bytes, from, to, again, 0, again.length);
    }

    /** Escapes valid UTF-8 up to {@code to}, or to the end of the character there, and returns where it stopped. */
    private static int escape(byte[] bytes, int at, int to, ByteSink sink) {
        byte[] out = sink.reserve((long) LONGEST_ESCAPE * (to - at));
        int size = sink.size();
        while (at < to) {
            byte next = bytes[at++];
            byte treatment = TREATMENT[next & 0xFF];
            if (treatment == 0) {
                out[size++] = next;
            } else if (treatment != RARE) {
                out[size++] = '\\';
                out[size++] = treatment;
            } else {
                int control = controlAt(bytes, at - 1);
                if (control < 0) {
                    out[size++] = next;
                } else {
                    size = writeCodeUnit(control, out, size);
                    at += control < 0x80 ? 0 : control < 0x800 ? 1 : 2;
                }
            }
        }
        sink.setSize(size);
        return at;
    }

    /** The character that starts with this rare byte, or -1 if it needs no escape. */
    private static int controlAt(byte[] bytes, int at) {
        int lead = bytes[at] & 0xFF;
        if (lead < 0x80) {
            return lead;
        }
        int second = bytes[at + 1] & 0xFF;
        if (lead == 0xC2) {
            return second < 0xA0 ? second : -1;
        }
        int character = 0x2000 | ((second & 0x3F) << 6) | (bytes[at + 2] & 0x3F);
        return character == 0x2028 || character == 0x2029 ? character : -1;
    }

    private static int writeCodeUnit(int unit, byte[] out, int size) {
        out[size++] = '\\';
        out[size++] = 'u';
        for (int shift = 12; shift >= 0; shift -= 4) {
            out[size++] = (byte) Character.forDigit((unit >> shift) & 0xF, 16);
        }
        return size;
    }
}
