package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.spool.RecordSpool;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The elements of one key on one side of a join or a diff. They are added, read in passes, and cleared. They are kept as
 * they are until their owner has them spilled.
 */
final class HeldList<T> {
    /** Up to this many elements never meet a codec. Their input has queued more than these anyway. */
    static final int FEW = 16;

    final RecordSpool spool;

    private final Records<T> records;
    private final Function<T, ByteSink> encoder;
    private final HeldMemory memory;
    private final Holder holder;
    private final RecordView view = new RecordView();

    private List<T> held = new ArrayList<>();
    private long size;
    private int weighed;
    private long weight;
    private boolean spilled;

    /** The index of the spool's first element, and that of its next one, or -1 before the first pass. */
    private long firstInSpool;

    private long nextInSpool = -1;

    HeldList(RecordSpool spool, Records<T> records, Function<T, ByteSink> encoder, HeldMemory memory, Holder holder) {
        this.spool = spool;
        this.records = records;
        this.encoder = encoder;
        this.memory = memory;
        this.holder = holder;
    }

    long size() {
        return size;
    }

    /** The heap that spilling would free. */
    long weight() {
        return weight;
    }

    boolean isSpilled() {
        return spilled;
    }

    /** The elements, unless they have spilled. */
    List<T> elements() {
        return held;
    }

    /** Whether this thread may add. After false the holder will be woken. */
    boolean canAdd() {
        return nextInSpool >= 0 || !spool.needsDisk() || holder.mayUseDisk();
    }

    /** If this throws, the element is not held. */
    void add(T element) {
        if (spilled) {
            memory.countRecord(store(element), 1);
        } else {
            if (size >= FEW) {
                while (weighed < size) {
                    weigh(held.get(weighed));
                }
                weigh(element);
            }
            held.add(element);
        }
        size++;
    }

    private void weigh(T element) {
        weight += 2L * Integer.BYTES + records.weigh(element);
        memory.countRecord(records.lastSize(), 1);
        weighed++;
    }

    private int store(T element) {
        ByteSink record = encoder.apply(element);
        spool.add(record.array(), 0, record.size());
        return record.size();
    }

    /** Moves the elements from an index on into the spool, and drops those before it. This waits for the disk. */
    void spill(int from) {
        for (int i = from; i < held.size(); i++) {
            if (holder.isOver()) {
                return;
            }
            memory.countRecord(store(held.get(i)), 1);
        }
        held = new ArrayList<>();
        firstInSpool = from;
        spilled = true;
        weight = 0;
    }

    /** The element at an index, or null if the holder will be woken to ask again. A pass goes by rising indexes. */
    @Nullable
    T get(long index) {
        if (!spilled) {
            return held.get((int) index);
        }
        boolean startsPass = nextInSpool < 0 || index < nextInSpool;
        if ((startsPass || index > nextInSpool || spool.needsDisk()) && !holder.mayUseDisk()) {
            return null;
        }
        if (startsPass) {
            spool.rewind();
            nextInSpool = firstInSpool;
        }
        for (; nextInSpool <= index; nextInSpool++) {
            spool.next(view);
        }
        return records.decode(view);
    }

    /** Empties it for the next key. After false the holder will be woken to call it again. */
    boolean clear() {
        if (size <= FEW && !spilled && spool.size() == 0) {
            held.clear();
        } else if (!spool.hasSpilled() || holder.mayUseDisk()) {
            held = new ArrayList<>();
            spool.clear();
            view.moveTo(new byte[0], 0, 0, 0);
            records.trim();
            records.codec.releaseAll();
            memory.forgetRecords();
        } else {
            return false;
        }
        size = 0;
        weighed = 0;
        weight = 0;
        spilled = false;
        nextInSpool = -1;
        return true;
    }
}
