package io.github.ovcsort.bench.lines;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.file.Path;

/** Steps through lines that each end in a line feed, and shows each as a range of {@link #bytes()}. */
public final class LineReader implements Closeable {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long ONES = 0x0101010101010101L;

    private final InputStream in;
    private final byte[] buffer = new byte[1 << 16];
    private int start;
    private int next;
    private int filled;

    public LineReader(Path file) throws IOException {
        in = new FileInputStream(file.toFile());
    }

    /** Moves to the next line, if there is one. */
    public boolean advance() throws IOException {
        start = next;
        int lineFeed;
        while ((lineFeed = findLineFeed()) < 0) {
            if (!refill()) {
                return false;
            }
        }
        next = lineFeed + 1;
        return true;
    }

    public byte[] bytes() {
        return buffer;
    }

    public int start() {
        return start;
    }

    public int length() {
        return next - 1 - start;
    }

    private int findLineFeed() {
        int at = start;
        for (; at + Long.BYTES <= filled; at += Long.BYTES) {
            // A line feed becomes a zero byte, and the first zero byte is the first to get its top bit set.
            long word = (long) WORDS.get(buffer, at) ^ (ONES * '\n');
            long zeros = (word - ONES) & ~word & (ONES << 7);
            if (zeros != 0) {
                return at + Long.numberOfTrailingZeros(zeros) / Byte.SIZE;
            }
        }
        for (; at < filled; at++) {
            if (buffer[at] == '\n') {
                return at;
            }
        }
        return -1;
    }

    private boolean refill() throws IOException {
        int kept = filled - start;
        System.arraycopy(buffer, start, buffer, 0, kept);
        start = 0;
        next = 0;
        filled = kept + in.readNBytes(buffer, kept, buffer.length - kept);
        if (filled == kept && kept > 0) {
            throw new IOException("A line is longer than " + buffer.length + " bytes, or has no line feed.");
        }
        return filled > 0;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
