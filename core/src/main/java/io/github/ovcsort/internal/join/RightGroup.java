package io.github.ovcsort.internal.join;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.held.Holder;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.spool.RecordSpool;
import io.github.ovcsort.internal.spool.SpoolStore;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The right elements of a join's current key. They are held as records, and decoded only for a result: once if they are
 * few, and otherwise in each pass. Each method that returns false or null has seen to it that the holder will be woken.
 */
final class RightGroup {
    private final JoinFormat<?, ?> format;
    private final Holder holder;
    private final int capacity;
    private final SpoolStore disk;
    private final RecordSpool spool;
    private final RecordView record = new RecordView();
    private final List<Object> decoded = new ArrayList<>();

    /** The index of the element that the pass gave last, or -1 between passes. */
    private long position = -1;

    private boolean keepsDecoded;

    RightGroup(JoinFormat<?, ?> format, SortConfig config, Holder holder) {
        this.format = format;
        this.holder = holder;
        this.capacity = (int) Math.max(MemoryPlan.MIN_IO_SIZE, Math.min(256 * Sizes.KIB, config.usableMemory() / 128));
        this.disk = new SpoolStore(config.spill(), Math.max(MemoryPlan.MIN_IO_SIZE, capacity / 4));
        this.spool = new RecordSpool(disk, capacity);
    }

    long size() {
        return spool.size();
    }

    /** Adds a record's payload, before the first pass. */
    boolean add(RecordView right) {
        if (spool.needsDisk() && !holder.mayUseDisk()) {
            return false;
        }
        spool.add(right.bytes, right.keyEnd, right.end);
        return true;
    }

    /** The next element of a pass. After the last one, another pass begins. */
    @Nullable
    Object next() {
        long index = position + 1;
        Object element = index < decoded.size() ? decoded.get((int) index) : read(index);
        if (element != null) {
            position = index + 1 == size() ? -1 : index;
        }
        return element;
    }

    private @Nullable Object read(long index) {
        if (spool.hasSpilled() && (index == 0 || spool.needsDisk()) && !holder.mayUseDisk()) {
            return null;
        }
        if (index == 0) {
            spool.rewind();
            keepsDecoded = format.codec.heapBytes(spool.bytes(), size()) <= capacity;
        }
        spool.next(record);
        Object element = format.decode(record);
        if (keepsDecoded) {
            decoded.add(element);
        }
        return element;
    }

    boolean isBetweenPasses() {
        return position < 0;
    }

    boolean clear() {
        if (spool.hasSpilled() && !holder.mayUseDisk()) {
            return false;
        }
        spool.clear();
        decoded.clear();
        position = -1;
        return true;
    }

    /** Its buffers, and its elements as objects. One large record is left to the sort's reserve. */
    long heapBytes() {
        return Math.min(format.codec.heapBytes(spool.bytes(), size()) + 2 * spool.bytes(), 5L * capacity / 2);
    }

    long bytesWritten() {
        return disk.bytesWritten();
    }
}
