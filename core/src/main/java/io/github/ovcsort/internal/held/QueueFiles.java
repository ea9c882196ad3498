package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.spill.Quota;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.SpillStore;
import io.github.ovcsort.internal.spool.RecordSpool;
import io.github.ovcsort.internal.spool.SpoolStore;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * The records of a {@link SpillQueue} on disk. A file never shrinks, so they lie in a chain of files, and each is deleted
 * once it has been read. The writer holds this object's monitor, which the reader takes only to seal the last file.
 */
final class QueueFiles {
    private static final int SMALLEST_FILE = 4 * Sizes.MIB;

    /** A file ends at this part of all that is on disk, so their number grows with the logarithm of that. */
    private static final int PARTS = 4;

    private final SpillSettings settings;
    private final Quota quota;
    private final int ioSize;
    private final long smallestFile;
    private final Queue<File> sealed = new ConcurrentLinkedQueue<>();

    private @Nullable File open;
    private long bytesInSealed;
    private volatile long bytesWritten;
    private volatile long created;

    private final class File {
        final SpoolStore disk = new SpoolStore(settings, ioSize);
        final RecordSpool spool = new RecordSpool(disk, ioSize);
        long read;
    }

    QueueFiles(SortConfig config) {
        this.settings = config.spill().shared();
        this.quota = Objects.requireNonNull(settings.quota());
        this.ioSize = (int) Math.max(MemoryPlan.MIN_IO_SIZE, Math.min(32 * Sizes.KIB, config.usableMemory() / 128));
        this.smallestFile = Math.min(SMALLEST_FILE, quota.leastLimit() / 8);
    }

    /** How much heap the elements that are written at one time may take. */
    int batchBytes() {
        return 2 * ioSize;
    }

    /** A batch, and the buffers of the file being written and of the one being read. */
    long heapBytes() {
        return batchBytes() + 2 * (ioSize * 3L / 2 + SpillStore.bufferBytes(settings, ioSize));
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the monitor.
    synchronized void add(ByteSink record) {
        if (open == null) {
            open = new File();
            created++;
        }
        open.spool.add(record.array(), 0, record.size());
    }

    /** Follows each batch of {@link #add}s. */
    synchronized void endBatch() {
        if (open != null) {
            bytesWritten = bytesInSealed + open.disk.bytesWritten();
            if (open.spool.bytes() >= Math.max(smallestFile, quota.used() / PARTS)) {
                seal();
            }
        }
    }

    /** Makes all that has been added readable. */
    synchronized void seal() {
        if (open != null) {
            open.spool.rewind();
            bytesInSealed += open.disk.bytesWritten();
            bytesWritten = bytesInSealed;
            sealed.add(open);
            open = null;
        }
    }

    boolean hasSealed() {
        return !sealed.isEmpty();
    }

    /** Whether {@link #takeFirst} would read a file or delete one. */
    boolean needsDisk() {
        File first = sealed.element();
        return first.spool.needsDisk() || first.read + 1 == first.spool.size();
    }

    /** Points a view at the first record that is sealed, and goes past it. */
    void takeFirst(RecordView record) {
        File first = sealed.element();
        first.spool.next(record);
        if (++first.read == first.spool.size()) {
            sealed.remove().disk.close();
        }
    }

    synchronized void close() {
        if (open != null) {
            sealed.add(open);
            open = null;
        }
        sealed.forEach(file -> file.disk.close());
        sealed.clear();
    }

    Footprint footprint(long peakMemory) {
        return new Footprint(created, 0, bytesWritten, quota.peak(), peakMemory);
    }
}
