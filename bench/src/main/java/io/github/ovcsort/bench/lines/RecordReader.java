package io.github.ovcsort.bench.lines;

import static io.github.ovcsort.bench.lines.Input.LENGTH;

import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Reads the records of an {@link Input} a block at a time. */
public final class RecordReader implements Iterator<byte[]>, Closeable {
    static final int BLOCK_BYTES = 640 * LENGTH;

    private final InputStream in;
    private final byte[] block = new byte[BLOCK_BYTES];
    private int at;
    private int filled;

    public RecordReader(Path file) throws IOException {
        in = new FileInputStream(file.toFile());
    }

    @Override
    public boolean hasNext() {
        if (at == filled) {
            try {
                filled = in.readNBytes(block, 0, block.length);
                at = 0;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return at < filled;
    }

    @Override
    public byte[] next() {
        byte[] record = new byte[LENGTH];
        nextInto(record, 0);
        return record;
    }

    public void nextInto(byte[] target, int position) {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        System.arraycopy(block, at, target, position, LENGTH);
        at += LENGTH;
    }

    public Stream<byte[]> stream() {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(this, Spliterator.ORDERED), false);
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
