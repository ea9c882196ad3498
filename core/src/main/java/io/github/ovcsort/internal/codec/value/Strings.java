package io.github.ovcsort.internal.codec.value;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;

/**
 * Text, one UTF-16 unit at a time, which keeps lone surrogates where a charset would replace them.
 *
 * <pre>
 * text = varint(2 * length) byte*      when every unit is below 256
 *      | varint(2 * length + 1) unit*  otherwise
 * unit = 0xxxxxxx | 10xxxxxx xxxxxxxx | 11000000 xxxxxxxx xxxxxxxx
 * </pre>
 */
public final class Strings {
    private static final int TWO_BYTES = 0x80;
    private static final int THREE_BYTES = 0xC0;
    private static final int TWO_BYTE_LIMIT = 1 << 14;

    /** Below this length the varint is one byte. */
    private static final int SHORT = 64;

    private Strings() {}

    /** Writes the class number of a string, then its text. A short one takes a single check for room. */
    public static long writeValue(String text, ByteSink sink) {
        int length = text.length();
        if (length >= SHORT || !ByteSink.isLatin1(text)) {
            sink.writeByte(TypeTable.STRING);
            return write(text, sink);
        }
        byte[] bytes = sink.reserve(2 + length);
        int at = sink.size();
        bytes[at] = TypeTable.STRING;
        bytes[at + 1] = (byte) (2 * length);
        sink.setSize(copyLatin1(text, bytes, at + 2));
        return Heap.STRING;
    }

    /** Both methods return the heap that the string takes besides the bytes written. */
    static long write(String text, ByteSink sink) {
        int length = text.length();
        if (ByteSink.isLatin1(text)) {
            sink.writeVarLong(2L * length);
            sink.setSize(copyLatin1(text, sink.reserve(length), sink.size()));
            return Heap.STRING;
        }
        sink.writeVarLong(2L * length + 1);
        writeUnits(text, sink);
        return (long) Heap.STRING + length;
    }

    @SuppressWarnings("deprecation") // This getBytes keeps each unit's low byte: one array copy for Latin-1.
    private static int copyLatin1(String text, byte[] bytes, int at) {
        text.getBytes(0, text.length(), bytes, at);
        return at + text.length();
    }

    private static void writeUnits(String text, ByteSink sink) {
        long size = 0;
        for (int i = 0; i < text.length(); i++) {
            char unit = text.charAt(i);
            size += unit < TWO_BYTES ? 1 : unit < TWO_BYTE_LIMIT ? 2 : 3;
        }
        byte[] bytes = sink.reserve(size);
        int at = sink.size();
        for (int i = 0; i < text.length(); i++) {
            char unit = text.charAt(i);
            if (unit >= TWO_BYTE_LIMIT) {
                bytes[at++] = (byte) THREE_BYTES;
                bytes[at++] = (byte) (unit >> 8);
            } else if (unit >= TWO_BYTES) {
                bytes[at++] = (byte) (TWO_BYTES | unit >> 8);
            }
            bytes[at++] = (byte) unit;
        }
        sink.setSize(at);
    }

    @SuppressWarnings("deprecation") // The constructor that matches that getBytes.
    static String read(ByteSource source) {
        long header = source.readVarLong();
        int length = (int) (header >> 1);
        return (header & 1) == 0
                ? new String(source.array(), 0, source.skip(length), length)
                : readUnits(source, length);
    }

    private static String readUnits(ByteSource source, int length) {
        char[] units = new char[length];
        for (int i = 0; i < length; i++) {
            int unit = source.readByte() & 0xFF;
            if (unit >= TWO_BYTES) {
                int high = unit == THREE_BYTES ? source.readByte() : unit - TWO_BYTES;
                unit = high << 8 | (source.readByte() & 0xFF);
            }
            units[i] = (char) unit;
        }
        return new String(units);
    }
}
