package io.github.ovcsort.internal.spool;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.spill.FrameReader;
import io.github.ovcsort.internal.spill.FrameWriter;
import io.github.ovcsort.internal.spill.SpillStore;
import org.jspecify.annotations.Nullable;

/**
 * Payloads that a blocking front end sets aside: they are added, read in any number of passes, and cleared. It has a
 * buffer of a fixed size, and spills what does not fit as a sort with the same settings would. One thread uses it.
 */
public final class RecordSpool implements AutoCloseable {
    private static final int CAPACITY = 256 * Sizes.KIB;
    private static final int IO_SIZE = 32 * Sizes.KIB;

    private final SortConfig settings;

    /** The latest payloads, each after four bytes of length. All earlier ones are on disk. */
    private final ByteSink latest = new ByteSink();

    private @Nullable Disk disk;
    private long size;
    private int next;

    public RecordSpool(SortConfig settings) {
        this.settings = settings;
    }

    /** A config under which a sort and its spools keep to {@code maxSpill} together, unless they have a quota. */
    public static SortConfig sharingSpillLimit(SortConfig settings) {
        return settings.withSpill(settings.spill().shared());
    }

    public void add(byte[] bytes, int from, int to) {
        if (latest.size() >= CAPACITY) {
            spill();
        }
        latest.writeInt(to - from);
        latest.write(bytes, from, to - from);
        size++;
    }

    private void spill() {
        if (disk == null) {
            disk = new Disk(new SpillStore(settings.spill()));
        }
        disk.writer.write(latest.array(), 0, latest.size());
        disk.writer.flush();
        latest.setSize(0);
    }

    public long size() {
        return size;
    }

    public boolean hasSpilled() {
        return disk != null;
    }

    /** Starts a pass. */
    public void rewind() {
        next = 0;
        if (disk != null) {
            disk.rewind();
        }
    }

    /** Points {@code record} at the next payload of the pass, if there is one. It is valid until the next call. */
    public boolean next(RecordView record) {
        if (disk != null && disk.next(record)) {
            return true;
        }
        if (next == latest.size()) {
            return false;
        }
        next = view(latest, next, record);
        return true;
    }

    private static int view(ByteSink buffer, int at, RecordView record) {
        int from = at + Integer.BYTES;
        record.moveTo(buffer.array(), from, from, from + Bytes.getInt(buffer.array(), at));
        return record.end;
    }

    public void clear() {
        size = 0;
        latest.setSize(0);
        if (disk != null) {
            disk.store.close();
            disk = null;
        }
    }

    @Override
    public void close() {
        clear();
    }

    private static final class Disk {
        final SpillStore store;
        final FrameWriter writer;

        private final FrameReader reader;
        private final ByteSink window = new ByteSink();
        private FrameReader.@Nullable Range unread;
        private int at;

        Disk(SpillStore store) {
            this.store = store;
            this.writer = store.newWriter(store.newSegment(IO_SIZE, 1), IO_SIZE);
            this.reader = store.newReader(IO_SIZE);
        }

        void rewind() {
            unread = new FrameReader.Range(writer.segment(), 0, writer.segment().length());
            window.setSize(0);
            at = 0;
        }

        boolean next(RecordView record) {
            FrameReader.Range range = requireNonNull(unread);
            while (!holdsPayload()) {
                if (range.isEmpty()) {
                    return false;
                }
                if (at > 0) {
                    System.arraycopy(window.array(), at, window.array(), 0, window.size() - at);
                    window.setSize(window.size() - at);
                    at = 0;
                }
                window.setSize(window.size() + reader.read(range, window.reserve(IO_SIZE), window.size(), IO_SIZE));
            }
            at = view(window, at, record);
            return true;
        }

        private boolean holdsPayload() {
            int room = window.size() - at - Integer.BYTES;
            return room >= 0 && room >= Bytes.getInt(window.array(), at);
        }
    }
}
