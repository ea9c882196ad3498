package io.github.ovcsort.internal.bytes;

/** Reads back what a {@link ByteSink} wrote. The bytes are trusted: spilled ones have passed their checksum. */
public final class ByteSource {
    private final byte[] bytes;
    private int position;

    public ByteSource(byte[] bytes, int position) {
        this.bytes = bytes;
        this.position = position;
    }

    public byte[] array() {
        return bytes;
    }

    public int position() {
        return position;
    }

    /** Moves past {@code count} bytes and returns the position of the first. */
    public int skip(int count) {
        position += count;
        return position - count;
    }

    public byte readByte() {
        return bytes[position++];
    }

    public int readInt() {
        return Bytes.getInt(bytes, skip(Integer.BYTES));
    }

    public long readLong() {
        return Bytes.getLong(bytes, skip(Long.BYTES));
    }

    public long readVarLong() {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = readByte();
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return value;
            }
        }
    }
}
