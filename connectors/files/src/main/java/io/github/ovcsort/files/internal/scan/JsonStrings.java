package io.github.ovcsort.files.internal.scan;

/** Resolves the escapes of a JSON string that {@link JsonScanner} has accepted. */
public final class JsonStrings {
    private static final int UNICODE_ESCAPE = 6;

    private JsonStrings() {}

    /** Points {@code text} at its plain UTF-8. A lone surrogate is encoded as if it were a character. */
    public static Span unescape(Span text) {
        byte[] bytes = text.bytes;
        byte[] plain = new byte[text.length()];
        int length = 0;
        for (int at = text.from; at < text.to; ) {
            if (bytes[at] != '\\') {
                plain[length++] = bytes[at++];
            } else if (bytes[at + 1] != 'u') {
                int control = "bfnrt".indexOf(bytes[at + 1]);
                plain[length++] = control < 0 ? bytes[at + 1] : (byte) "\b\f\n\r\t".charAt(control);
                at += 2;
            } else {
                char unit = unitAt(bytes, at);
                at += UNICODE_ESCAPE;
                boolean pair = Character.isHighSurrogate(unit)
                        && at < text.to
                        && bytes[at] == '\\'
                        && bytes[at + 1] == 'u'
                        && Character.isLowSurrogate(unitAt(bytes, at));
                length = putUtf8(pair ? Character.toCodePoint(unit, unitAt(bytes, at)) : unit, plain, length);
                at += pair ? UNICODE_ESCAPE : 0;
            }
        }
        return text.set(plain, 0, length);
    }

    private static char unitAt(byte[] bytes, int backslash) {
        int unit = 0;
        for (int i = 2; i < UNICODE_ESCAPE; i++) {
            unit = unit * 16 + Character.digit(bytes[backslash + i], 16);
        }
        return (char) unit;
    }

    private static int putUtf8(int codePoint, byte[] target, int at) {
        int following = codePoint < 0x80 ? 0 : codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
        int lead = following == 0 ? 0 : 0xFF80 >> following;
        target[at++] = (byte) (lead | (codePoint >> (6 * following)));
        while (following-- > 0) {
            target[at++] = (byte) (0x80 | ((codePoint >> (6 * following)) & 0x3F));
        }
        return at;
    }
}
