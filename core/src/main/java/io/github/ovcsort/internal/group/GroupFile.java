package io.github.ovcsort.internal.group;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.spill.RunInput;
import io.github.ovcsort.internal.spill.RunOutput;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.SpillStore;
import org.jspecify.annotations.Nullable;

/**
 * A spilled group. Only {@link #flush}, {@link #fetch} and {@link #close} touch the disk.
 *
 * <pre>
 * run = (length record)*     length: four bytes
 * </pre>
 *
 * <p>A run can be read once, so each pass copies its blocks to a new run, into the space that reading has just freed.
 * A pass thus costs one read and one write of the group, and the disk holds it about once.
 */
final class GroupFile<T> {
    private static final int IO_SIZE = 32 * Sizes.KIB;

    /** The buffers beyond a budget's reserve. With that they fit the least memory that a budget is granted. */
    static final int BUFFER_BYTES = 80 * Sizes.KIB;

    private final SpillStore store;
    private final Records<T> records;
    private final ByteSink buffer = new ByteSink();
    private final byte[] blocks = new byte[IO_SIZE];

    private RunOutput output;
    private @Nullable RunInput input;
    private long count;

    /** The record with the index {@code next} starts at {@code at} in the buffer. */
    private long next;

    private int at;

    GroupFile(SpillSettings settings, Records<T> records) {
        this.store = new SpillStore(settings);
        this.records = records;
        store.useMemory(IO_SIZE, 256);
        this.output = store.create(Layout.BLOCK_SIZE);
    }

    /** Adds an element before the first pass, and returns the size of its record. */
    int append(T element) {
        ByteSink record = records.encode(element);
        buffer.writeInt(record.size());
        buffer.write(record.array(), 0, record.size());
        next = ++count;
        return record.size();
    }

    boolean isBufferFull() {
        return input == null && buffer.size() >= IO_SIZE;
    }

    /** Writes the buffer's whole blocks. */
    void flush() {
        int whole = buffer.size() - buffer.size() % Layout.BLOCK_SIZE;
        output.write(buffer.array(), whole);
        dropFromBuffer(whole);
    }

    /** The element at an index, or null if {@link #fetch} must come first. A pass may start anywhere, and runs to the end. */
    @Nullable
    T read(long index) {
        while (next <= index && holdsRecord()) {
            int from = at + Integer.BYTES;
            at = from + Bytes.getInt(buffer.array(), at);
            if (next++ == index) {
                return records.decode(buffer.array(), from, at);
            }
        }
        return null;
    }

    private boolean holdsRecord() {
        int room = buffer.size() - at - Integer.BYTES;
        return room >= 0 && room >= Bytes.getInt(buffer.array(), at);
    }

    /** Reads on until the buffer holds a whole record. After the last record, it starts from the first. */
    void fetch() {
        RunInput run = input == null || next == count ? startPass() : input;
        dropFromBuffer(at);
        at = 0;
        while (!holdsRecord()) {
            int length = run.read(blocks, 0, IO_SIZE);
            output.write(blocks, length);
            buffer.write(blocks, 0, length);
        }
    }

    private RunInput startPass() {
        if (input == null) {
            output.write(buffer.array(), buffer.size());
        }
        buffer.setSize(0);
        at = 0;
        next = 0;
        input = store.open(output.finish());
        output = store.create(Layout.BLOCK_SIZE);
        return input;
    }

    private void dropFromBuffer(int length) {
        System.arraycopy(buffer.array(), length, buffer.array(), 0, buffer.size() - length);
        buffer.setSize(buffer.size() - length);
    }

    long bytesWritten() {
        return store.bytesWritten();
    }

    long peakBytes() {
        return store.peakBytes();
    }

    void close() {
        store.close();
    }
}
