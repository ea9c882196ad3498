package io.github.ovcsort.internal.batch;

import static io.github.ovcsort.internal.batch.RadixSort.LOW_BITS;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.run.RecordSink;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;
import java.util.Arrays;

/**
 * Sorts a batch one unit of the key at a time. The depth at which two neighbours part is the offset of the later one,
 * so the codes come with the order.
 *
 * <pre>
 * while sorting   | unit at this depth | record |
 * when placed     | offset             | record |
 * </pre>
 */
final class BatchSorter {
    private static final int RECORD_MASK = (1 << LOW_BITS) - 1;
    private static final int GROUP = 32;

    private final Entries batch;
    private final Tails tails;
    private final long[] entries;
    private final RadixSort radix;
    private final Row row = new Row();

    @SuppressWarnings("UnusedVariable") // Written so that the compiler keeps the loads that fetch records.
    private int touched;

    BatchSorter(Entries batch, Tails tails) {
        this.batch = batch;
        this.tails = tails;
        this.entries = new long[batch.count()];
        this.radix = new RadixSort(entries);
    }

    void writeTo(RecordSink sink) {
        // Another core has filled the pages. Reading them in sequence is far quicker than as the sort needs them.
        for (int page = 0; page < batch.pageCount(); page++) {
            touched += Bytes.touch(batch.page(page), 0, batch.page(page).length);
        }
        int count = listRecords();
        if (count > 0) {
            sort(0, count, 0, 0);
        }
        for (int from = 0; from < count; from += GROUP) {
            write(from, Math.min(count, from + GROUP), sink);
        }
    }

    private int listRecords() {
        int count = 0;
        for (int record = 0; record < entries.length; record++) {
            if (!batch.isRemoved(record)) {
                entries[count++] = record;
            }
        }
        return count;
    }

    /** The records lie all over the batch, so a group of them is fetched at once. */
    private void write(int from, int to, RecordSink sink) {
        for (int i = from; i < to; i++) {
            touched += batch.touch(recordAt(i));
        }
        for (int i = from; i < to; i++) {
            batch.view(recordAt(i), row);
            sink.write(row, (int) (entries[i] >>> LOW_BITS));
        }
    }

    /** Sorts records that agree before unit {@code depth}. The first leaves the record before it at {@code offset}. */
    private void sort(int from, int to, int depth, int offset) {
        if (to - from > 1 && !keyEndsBefore(from, depth) && !loadUnits(from, to, depth)) {
            depth = sharedUnits(from, to, depth + 1);
            if (!keyEndsBefore(from, depth)) {
                loadUnits(from, to, depth);
            }
        }
        if (to - from == 1 || keyEndsBefore(from, depth)) {
            placeEqual(from, to, offset);
            return;
        }
        radix.sort(from, to);
        while (from < to) {
            int end = from + 1;
            while (end < to && (entries[end] ^ entries[from]) >>> LOW_BITS == 0) {
                end++;
            }
            if (end - from == 1) {
                place(from, offset);
            } else {
                sort(from, end, depth + 1, offset);
            }
            offset = Math.min(depth, Codes.MAX_OFFSET);
            from = end;
        }
    }

    /** If one key has ended, so have all that agree with it, since no key is a prefix of another. */
    private boolean keyEndsBefore(int index, int depth) {
        int record = recordAt(index);
        return Bytes.getInt(batch.bytesOf(record), batch.positionOf(record)) <= depth * Codes.UNIT;
    }

    /** Loads each record's unit at this depth, and says whether any two differ. */
    private boolean loadUnits(int from, int to, int depth) {
        long differing = 0;
        for (int i = from; i < to; i++) {
            int record = recordAt(i);
            byte[] bytes = batch.bytesOf(record);
            int at = batch.positionOf(record);
            int key = at + Entries.HEADER;
            entries[i] =
                    Codes.unitAt(bytes, key + depth * Codes.UNIT, key + Bytes.getInt(bytes, at)) << LOW_BITS | record;
            differing |= entries[i] ^ entries[from];
        }
        return differing >>> LOW_BITS != 0;
    }

    /** Skips a common prefix in one pass: the first unit from {@code depth} on that differs, or one past the keys. */
    private int sharedUnits(int from, int to, int depth) {
        batch.view(recordAt(from), row);
        int skip = depth * Codes.UNIT;
        int length = row.keyEnd - row.keyStart;
        int shared = length;
        for (int i = from + 1; i < to && shared >= skip + (shared < length ? Codes.UNIT : 1); i++) {
            byte[] bytes = batch.bytesOf(recordAt(i));
            int at = batch.positionOf(recordAt(i));
            int key = at + Entries.HEADER;
            int end = key + Math.min(shared, Bytes.getInt(bytes, at));
            int mismatch =
                    Arrays.mismatch(row.bytes, row.keyStart + skip, row.keyStart + shared, bytes, key + skip, end);
            shared = mismatch < 0 ? shared : skip + mismatch;
        }
        return shared < length ? shared / Codes.UNIT : length / Codes.UNIT + 1;
    }

    private void placeEqual(int from, int to, int offset) {
        if (to - from > 1 && tails.exist()) {
            sortByTails(from, to);
        }
        place(from, offset);
        for (int i = from + 1; i < to; i++) {
            place(i, Codes.SAME);
        }
    }

    private void sortByTails(int from, int to) {
        Tied[] tied = new Tied[to - from];
        for (int i = from; i < to; i++) {
            batch.view(recordAt(i), row);
            tied[i - from] = new Tied(tails.of(row), recordAt(i));
        }
        Arrays.sort(tied, (a, b) -> tails.compare(a.tail, b.tail));
        for (int i = from; i < to; i++) {
            entries[i] = tied[i - from].record;
        }
    }

    private void place(int index, int offset) {
        entries[index] = (long) offset << LOW_BITS | recordAt(index);
    }

    private int recordAt(int index) {
        return (int) entries[index] & RECORD_MASK;
    }

    private record Tied(Object tail, int record) {}
}
