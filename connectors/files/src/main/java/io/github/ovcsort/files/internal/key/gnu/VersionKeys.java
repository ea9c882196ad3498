package io.github.ovcsort.files.internal.key.gnu;

import static io.github.ovcsort.files.internal.key.value.NumberKeys.isDigit;
import static io.github.ovcsort.files.internal.key.value.NumberKeys.skipDigits;

import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;

/**
 * The order of {@code sort -V}, as the chapter "Version sort ordering" of the GNU coreutils manual gives it.
 *
 * <pre>
 * key     = EMPTY | DOT | DOT_DOT | (HIDDEN | PLAIN) version version     without its extensions, then with them
 * version = (rank* END number)+ END                                      a missing number is 0
 * </pre>
 *
 * A tilde ranks before {@code END}, then come the letters, then all other bytes.
 */
public final class VersionKeys {
    private static final int HIDDEN = 3;
    private static final int PLAIN = 4;
    private static final int TILDE = 0;
    private static final int END = 1;
    private static final int LONG_NUMBER = 0xFF;
    private static final byte[] RANKS = ranks();

    private VersionKeys() {}

    private static byte[] ranks() {
        byte[] ranks = new byte[256];
        int letter = END + 1;
        int other = letter + 2 * 26;
        for (int value = 0; value < ranks.length; value++) {
            if (!isDigit(value)) {
                ranks[value] = (byte) (value == '~' ? TILDE : isLetter(value) ? letter++ : other++);
            }
        }
        return ranks;
    }

    static void write(Span text, ByteSink sink) {
        byte[] bytes = text.bytes;
        boolean hidden = !text.isEmpty() && bytes[text.from] == '.';
        if (text.isEmpty() || (hidden && text.length() <= 2 && bytes[text.to - 1] == '.')) {
            sink.writeByte(text.length());
            return;
        }
        sink.writeByte(hidden ? HIDDEN : PLAIN);
        writeVersion(bytes, text.from, startOfExtensions(bytes, text.from, text.to), sink);
        writeVersion(bytes, text.from, text.to, sink);
    }

    /** An extension is a dot, a letter or a tilde, and then more of those or digits. */
    private static int startOfExtensions(byte[] bytes, int from, int to) {
        int start = to;
        for (int at = to - 1; at >= from; at--) {
            if (bytes[at] == '.' && at + 1 < start && !isDigit(bytes[at + 1])) {
                start = at;
            } else if (!isLetter(bytes[at]) && !isDigit(bytes[at]) && bytes[at] != '~') {
                break;
            }
        }
        return start;
    }

    private static void writeVersion(byte[] bytes, int at, int to, ByteSink sink) {
        do {
            for (; at < to && !isDigit(bytes[at]); at++) {
                sink.writeByte(RANKS[bytes[at] & 0xFF]);
            }
            sink.writeByte(END);
            while (at < to && bytes[at] == '0') {
                at++;
            }
            int digits = skipDigits(bytes, at, to) - at;
            sink.writeByte(Math.min(digits, LONG_NUMBER));
            if (digits >= LONG_NUMBER) {
                sink.writeInt(digits);
            }
            sink.write(bytes, at, digits);
            at += digits;
        } while (at < to);
        sink.writeByte(END);
    }

    static boolean isLetter(int value) {
        return (value | 0x20) >= 'a' && (value | 0x20) <= 'z';
    }
}
