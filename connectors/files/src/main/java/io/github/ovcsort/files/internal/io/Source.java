package io.github.ovcsort.files.internal.io;

import io.github.ovcsort.internal.bytes.Texts;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessMode;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A file or a stream that has not been opened yet, with its name as messages give it. */
public record Source(
        String name, @Nullable Path path, @Nullable InputStream stream) {
    public static Source of(Path path) {
        return new Source(Texts.escape(path.toString()), path, null);
    }

    public static Source of(InputStream stream, String name) {
        return new Source(Texts.escape(name), null, stream);
    }

    /** The stored size, or -1 for a stream or a pipe. */
    public long size() {
        try {
            return path != null && Files.isRegularFile(path) ? Files.size(path) : -1;
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        }
    }

    /** Fails now for a file that could not be opened later. */
    public void requireReadable() {
        try {
            if (path != null) {
                path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
                if (Files.isDirectory(path)) {
                    throw new IOException("it is a directory");
                }
            }
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        }
    }

    /**
     * An open source. Closing the bytes closes the file.
     *
     * @param bytes unpacked, if need be
     * @param plain the same open file, for reading by position; null unless it is regular and not packed
     */
    public record Opened(Peekable bytes, @Nullable FileChannel plain) {}

    /** {@code onRead} hears the count of stored bytes in each read of the stream. */
    public Opened open(LongConsumer onRead) throws IOException {
        FileChannel file = path != null && path.getFileSystem().equals(FileSystems.getDefault()) && size() > 0
                ? FileChannel.open(path)
                : null;
        InputStream stored =
                file != null ? Channels.newInputStream(file) : path != null ? Files.newInputStream(path) : stream;
        Peekable counted = new Peekable(new Counted(stored, onRead));
        try {
            Peekable bytes = Compression.unpack(counted);
            return new Opened(bytes, bytes.equals(counted) ? file : null);
        } catch (IOException | RuntimeException e) {
            counted.close();
            throw e;
        }
    }

    private final class Counted extends FilterInputStream {
        private final LongConsumer onRead;

        Counted(@Nullable InputStream stored, LongConsumer onRead) {
            super(stored);
            this.onRead = onRead;
        }

        @Override
        public int read(byte[] bytes, int from, int length) throws IOException {
            int count = in.read(bytes, from, length);
            onRead.accept(Math.max(count, 0));
            return count;
        }

        /** A caller's stream stays open. */
        @Override
        public void close() throws IOException {
            if (path != null) {
                in.close();
            }
        }
    }
}
