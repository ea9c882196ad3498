package io.github.ovcsort.internal.spill;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Path;
import java.util.Arrays;

/** Files in the heap. As on disk, a gap reads as zeros and a closed file refuses every call. */
public final class MemoryStorage implements Storage {
    @Override
    public SpillFile create(Path directory) {
        return new MemoryFile();
    }

    private static final class MemoryFile implements SpillFile {
        private byte[] bytes = new byte[0];
        private int size;

        @Override
        public synchronized int read(long position, byte[] target, int from, int length) throws IOException {
            checkOpen();
            int start = (int) Math.min(position, size);
            int count = Math.min(length, size - start);
            System.arraycopy(bytes, start, target, from, count);
            return count;
        }

        @Override
        public synchronized void write(long position, byte[] source, int from, int length) throws IOException {
            checkOpen();
            int end = Math.toIntExact(position + length);
            if (end > bytes.length) {
                bytes = Arrays.copyOf(bytes, Math.max(end, bytes.length + bytes.length / 2));
            }
            System.arraycopy(source, from, bytes, (int) position, length);
            size = Math.max(size, end);
        }

        @Override
        public synchronized void close() {
            bytes = null;
        }

        private void checkOpen() throws IOException {
            if (bytes == null) {
                throw new ClosedChannelException();
            }
        }
    }
}
