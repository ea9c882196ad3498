package io.github.ovcsort.internal.key;

import static io.github.ovcsort.internal.key.Symbols.END;
import static io.github.ovcsort.internal.key.Symbols.ESCAPE;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import java.util.Arrays;

/**
 * The byte form of a byte array. It ends and escapes as {@link Symbols} do, but high bytes stand for themselves.
 *
 * <pre>
 * value = FE? byte* end   FE comes before a first byte of FE or FF, which keeps FF for null
 * byte  = 02 00..02 | 03..FF
 * </pre>
 */
final class BinaryForm {
    static final KeyForm<byte[]> FORM = KeyForm.twoWay(byte[].class, BinaryForm::write, BinaryForm::read);

    private static final int HIGH_START = 0xFE;

    private BinaryForm() {}

    private static void write(byte[] value, ByteSink sink) {
        if (value.length > 0 && (value[0] & 0xFF) >= HIGH_START) {
            sink.writeByte(HIGH_START);
        }
        int start = sink.size();
        sink.write(value, 0, value.length);
        boolean plain = Symbols.noneLow(sink.array(), start, sink.size());
        if (!plain) {
            sink.setSize(start);
            writeEscaped(value, sink);
        }
        sink.writeByte(plain ? END : Symbols.END_OF_CODED);
    }

    /** Copies the stretches between the low bytes in bulk. */
    private static void writeEscaped(byte[] value, ByteSink sink) {
        int copied = 0;
        for (int i = 0; i < value.length; i++) {
            if ((value[i] & 0xFF) <= ESCAPE) {
                sink.write(value, copied, i - copied);
                sink.writeByte(ESCAPE);
                copied = i;
            }
        }
        sink.write(value, copied, value.length - copied);
    }

    private static byte[] read(ByteSource source, int end) {
        byte[] bytes = source.array();
        int from = source.position();
        int to = end - 1;
        if ((bytes[from] & 0xFF) == HIGH_START) {
            from++;
        }
        return bytes[to] == END ? Arrays.copyOfRange(bytes, from, to) : unescape(bytes, from, to);
    }

    private static byte[] unescape(byte[] bytes, int from, int to) {
        byte[] value = new byte[to - from];
        int length = 0;
        int at = from;
        while (at < to) {
            if (bytes[at] == ESCAPE) {
                at++;
            }
            value[length++] = bytes[at++];
        }
        return Arrays.copyOf(value, length);
    }
}
