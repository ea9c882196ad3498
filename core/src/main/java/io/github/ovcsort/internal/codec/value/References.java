package io.github.ovcsort.internal.codec.value;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Wording;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values that stay on the heap while their records are bytes. Each instance is held once, until the last record that
 * uses it is released. An id is not given out twice, so a record can never get another's value. Any thread may use it.
 *
 * <pre>
 * record = element id:int64* count:int32
 * </pre>
 */
public final class References {
    /** What each value counts: its entry here, and a small object such as a lambda. */
    public static final int BYTES_EACH = 96;

    private static final int LEAST_BUCKETS = 16;

    /** A value of an element, and what it counts. Two are equal if they are of one instance. */
    public record Use(Object value, long bytes) {
        @Override
        @SuppressWarnings("ReferenceEquality")
        public boolean equals(@Nullable Object other) {
            return other instanceof Use use && use.value == value;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(value);
        }
    }

    /** A record was decoded after it had been released. */
    public static final class Released extends IllegalStateException {
        private static final long serialVersionUID = 1L;
    }

    /** An id ends in its value's identity hash, so one table finds an entry by either. Two maps would take twice the heap. */
    private static final class Entry {
        final Object value;
        final long id;
        final int bytes;
        long uses;

        @Nullable
        Entry next;

        Entry(Use use, long id) {
            this.value = use.value;
            this.id = id;
            this.bytes = (int) Math.min(use.bytes, Integer.MAX_VALUE);
        }
    }

    private final long memory;
    private @Nullable Entry[] buckets = new Entry[LEAST_BUCKETS];
    private int size;
    private long serial;
    private volatile long bytes;

    /** They may take half of this budget. */
    public References(long memory) {
        this.memory = memory;
    }

    /** The heap that no spill can free. */
    public long bytes() {
        return bytes;
    }

    /** Ends a record that has these values, and holds them until it is released. */
    public void retain(List<Use> uses, ByteSink record) {
        record.reserve((long) Long.BYTES * uses.size() + Integer.BYTES);
        uses.forEach(use -> record.writeLong(retain(use)));
        record.writeInt(uses.size());
    }

    @SuppressWarnings("ReferenceEquality")
    private synchronized long retain(Use use) {
        Entry entry = buckets[bucketOf(use.hashCode())];
        while (entry != null && entry.value != use.value) {
            entry = entry.next;
        }
        if (entry == null) {
            entry = new Entry(use, serial++ << Integer.SIZE | Integer.toUnsignedLong(use.hashCode()));
            count(entry.bytes);
            resize(++size);
            link(entry);
        }
        entry.uses++;
        return entry.id;
    }

    /** Counts heap that is kept for these values' sake, or takes it off again. */
    public synchronized void count(long change) {
        if (change > 0 && bytes + change > memory / 2) {
            throw new SortException("The " + Sizes.count(size + 1L) + " values that are held by reference cannot spill,"
                    + " and take over half of the " + Sizes.format(memory) + " budget. Raise "
                    + Wording.option("memory()") + ", or let fewer elements wait. If large values have no codec, give"
                    + " them one, or name the handles inside them in byReference().");
        }
        bytes = Math.max(0, bytes + change);
    }

    /** The ids in the record that ends here. */
    public static long[] idsOf(byte[] record, int end) {
        long[] ids = new long[Bytes.getInt(record, end - Integer.BYTES)];
        Arrays.setAll(ids, i -> Bytes.getLong(record, end - Integer.BYTES - Long.BYTES * (ids.length - i)));
        return ids;
    }

    public List<Use> get(long[] ids) {
        return ids.length == 0
                ? List.of()
                : Arrays.stream(ids).mapToObj(this::get).toList();
    }

    private synchronized Use get(long id) {
        Entry entry = find(id);
        if (entry == null) {
            throw new Released();
        }
        return new Use(entry.value, entry.bytes);
    }

    /** How many records use a value. */
    public synchronized long usesOf(long id) {
        Entry entry = find(id);
        return entry == null ? 0 : entry.uses;
    }

    /** Gives up one record's use of its values. */
    public synchronized void release(long[] ids) {
        for (long id : ids) {
            Entry entry = find(id);
            if (entry != null && --entry.uses == 0) {
                Entry chain = buckets[bucketOf(id)];
                buckets[bucketOf(id)] = null;
                relink(chain);
                count(-entry.bytes);
                resize(--size);
            }
        }
    }

    public synchronized void releaseAll() {
        buckets = size == 0 ? buckets : new Entry[LEAST_BUCKETS];
        size = 0;
        bytes = 0;
    }

    private @Nullable Entry find(long id) {
        Entry entry = buckets[bucketOf(id)];
        while (entry != null && entry.id != id) {
            entry = entry.next;
        }
        return entry;
    }

    private int bucketOf(long id) {
        return (int) id & (buckets.length - 1);
    }

    private void link(Entry entry) {
        entry.next = buckets[bucketOf(entry.id)];
        buckets[bucketOf(entry.id)] = entry;
    }

    /** Puts back those entries of a chain that are still in use. */
    private void relink(@Nullable Entry chain) {
        while (chain != null) {
            Entry entry = chain;
            chain = entry.next;
            if (entry.uses > 0) {
                link(entry);
            }
        }
    }

    /** The table also shrinks, so that a burst leaves nothing behind. */
    private void resize(int entries) {
        @Nullable Entry[] old = buckets;
        if (entries > 2 * old.length || (entries < old.length / 4 && old.length > LEAST_BUCKETS)) {
            buckets = new Entry[entries > old.length ? 2 * old.length : old.length / 2];
            Arrays.stream(old).forEach(this::relink);
        }
    }
}
