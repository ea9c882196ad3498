package io.github.ovcsort.files.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;

/** Reads from a stream into a buffer whose remaining bytes have not been used yet. */
final class ByteBuffers {
    private ByteBuffers() {}

    /** Reads until {@code count} bytes remain, and returns false if the stream ends first. A throw loses no byte. */
    static boolean fill(ByteBuffer buffer, int count, InputStream source) throws IOException {
        while (buffer.remaining() < count) {
            buffer.compact().flip();
            int read = source.read(
                    buffer.array(), buffer.arrayOffset() + buffer.limit(), buffer.capacity() - buffer.limit());
            if (read < 0) {
                return false;
            }
            buffer.limit(buffer.limit() + read);
        }
        return true;
    }
}
