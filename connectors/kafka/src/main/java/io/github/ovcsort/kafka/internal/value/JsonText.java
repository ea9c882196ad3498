package io.github.ovcsort.kafka.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;

/**
 * Writes bytes as JSON. The choice of escapes is part of the export's format, so it is made here and not by a library.
 * Beyond what JSON demands they cover DEL, the C1 controls, U+2028 and U+2029, which end lines or steer terminals.
 */
public final class JsonText {
    private static final String SHORT_ESCAPED = "\"\\\b\f\n\r\t";
    private static final String SHORT_ESCAPES = "\"\\bfnrt";
    private static final long ONES = 0x0101_0101_0101_0101L;
    private static final long HIGH_BITS = 0x8080_8080_8080_8080L;

    private JsonText() {}

    /** Writes UTF-8 as a string, and any other bytes as {@code {"base64":"..."}}. */
    public static void write(byte[] bytes, int from, int to, ByteSink sink) {
        int start = sink.size();
        sink.writeByte('"');
        if (!writeCharacters(bytes, from, to, sink)) {
            sink.setSize(start);
            sink.writeAscii(
                    "{\"base64\":\"" + Base64.getEncoder().encodeToString(Arrays.copyOfRange(bytes, from, to)) + "\"}");
            return;
        }
        sink.writeByte('"');
    }

    public static String quote(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        ByteSink sink = new ByteSink();
        write(bytes, 0, bytes.length, sink);
        return new String(sink.array(), 0, sink.size(), UTF_8);
    }

    /** Gives up, and returns false, if the bytes are not UTF-8. That is checked when the first is not ASCII. */
    private static boolean writeCharacters(byte[] bytes, int from, int to, ByteSink sink) {
        boolean checked = false;
        int copied = from;
        for (int at = skipPlain(bytes, from, to); at < to; at = skipPlain(bytes, at, to)) {
            if (bytes[at] < 0 && !checked) {
                if (!Utf8.isValid(bytes, at, to)) {
                    return false;
                }
                checked = true;
            }
            int escaped = escapedAt(bytes, at);
            if (escaped < 0) {
                at++;
            } else {
                sink.write(bytes, copied, at - copied);
                writeEscape(escaped, sink);
                at += escaped < 0x80 ? 1 : escaped < 0x800 ? 2 : 3;
                copied = at;
            }
        }
        sink.write(bytes, copied, to - copied);
        return true;
    }

    /** Passes printable ASCII that needs no escape, eight bytes at a time. It may stop short in the array's last seven. */
    private static int skipPlain(byte[] bytes, int at, int to) {
        for (; at < to && at <= bytes.length - Long.BYTES && bytes[at] >= 0; at += Long.BYTES) {
            long word = Long.reverseBytes(Bytes.getLong(bytes, at));
            // A term sets the high bit of the bytes that it looks for, and carries only into bytes after the first
            // such.
            long controls = word - ' ' * ONES;
            long quotes = (word ^ ('"' * ONES)) - ONES;
            long backslashes = (word ^ ('\\' * ONES)) - ONES;
            long stops = (controls | quotes | backslashes | (word + ONES) | word) & HIGH_BITS;
            if (stops != 0) {
                return at + Long.numberOfTrailingZeros(stops) / Byte.SIZE;
            }
        }
        return at;
    }

    /** The character that starts here if it needs an escape, and otherwise -1. */
    private static int escapedAt(byte[] bytes, int at) {
        int lead = bytes[at] & 0xFF;
        if (lead == 0xC2) {
            int character = bytes[at + 1] & 0xFF;
            return character < 0xA0 ? character : -1;
        }
        if (lead == 0xE2) {
            int character = 0x2000 | ((bytes[at + 1] & 0x3F) << 6) | (bytes[at + 2] & 0x3F);
            return character == 0x2028 || character == 0x2029 ? character : -1;
        }
        return lead < ' ' || lead == '"' || lead == '\\' || lead == 0x7F ? lead : -1;
    }

    private static void writeEscape(int character, ByteSink sink) {
        sink.writeByte('\\');
        int known = SHORT_ESCAPED.indexOf(character);
        if (known >= 0) {
            sink.writeByte(SHORT_ESCAPES.charAt(known));
        } else {
            sink.writeAscii("u" + HexFormat.of().toHexDigits((char) character));
        }
    }
}
