package io.github.ovcsort.files.internal.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** A stream whose first bytes can be looked at. Unlike the JDK's, it keeps them when a read throws. */
public final class Peekable extends FilterInputStream {
    private final ByteBuffer head = ByteBuffer.allocate(16).flip();

    public Peekable(InputStream source) {
        super(source);
    }

    /** The next bytes, one in each character. There are fewer than {@code count} only at the end. */
    String peek(int count) throws IOException {
        ByteBuffers.fill(head, count, in);
        return new String(head.array(), head.position(), Math.min(count, head.remaining()), ISO_8859_1);
    }

    @Override
    public int read() throws IOException {
        return head.hasRemaining() ? head.get() & 0xFF : in.read();
    }

    @Override
    public int read(byte[] target, int from, int length) throws IOException {
        if (!head.hasRemaining()) {
            return in.read(target, from, length);
        }
        int count = Math.min(length, head.remaining());
        head.get(target, from, count);
        return count;
    }

    @Override
    public long skip(long count) throws IOException {
        return head.hasRemaining()
                ? read(new byte[head.remaining()], 0, (int) Math.min(count, head.remaining()))
                : in.skip(count);
    }
}
