package io.github.ovcsort.bench.lines;

import static io.github.ovcsort.bench.lines.Input.LENGTH;

import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;

/** Writes records of {@link Input#LENGTH} bytes a block at a time. It does not sync. */
public final class RecordWriter implements Closeable {
    private final OutputStream out;
    private final byte[] block = new byte[RecordReader.BLOCK_BYTES];
    private int filled;

    public RecordWriter(Path file) throws IOException {
        out = new FileOutputStream(file.toFile());
    }

    public void write(byte[] record) {
        write(record, 0);
    }

    public void write(byte[] source, int position) {
        if (filled == block.length) {
            flush();
        }
        System.arraycopy(source, position, block, filled, LENGTH);
        filled += LENGTH;
    }

    private void flush() {
        try {
            out.write(block, 0, filled);
            filled = 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        try (out) {
            flush();
        }
    }
}
