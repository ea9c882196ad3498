package io.github.ovcsort.internal.batch;

import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.GroupLimit;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.run.PageWriter;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.run.RunWriter;
import io.github.ovcsort.internal.tree.Codes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a batch into a run, one unit of the key at a time. The depth at which two neighbours part is the offset of the
 * later one, so the codes come with the order, and writing the run compares nothing.
 */
public final class BatchSorter {
    /** What the sort's arrays take for each record. */
    private static final int BYTES_PER_RECORD = 24;

    /** Records are written in groups of this many, so that the loop is compiled as a whole method. */
    private static final int GROUP = 256;

    private final Batch batch;
    private final byte[] bytes;
    private final Tails tails;
    private final @Nullable Collapse collapse;
    private final @Nullable GroupLimit perGroup;
    private final RecordView record = new RecordView();
    private final RecordView later = new RecordView();

    /** The numbers of the records, which end up in the order of their keys. */
    private final int[] order;

    /** Each record's unit at the current depth, until the record has its place. Then its offset. */
    private final long[] units;

    private final RadixSort radix;
    private int count;
    private int place;
    private long remaining;
    private long inGroup;

    /** Sorts the keys. The records stay where they are. */
    public BatchSorter(Batch batch, Rules rules) {
        this.batch = batch;
        this.bytes = batch.sink().array();
        this.tails = rules.tails().settled();
        this.collapse = rules.collapse();
        this.perGroup = rules.perGroup();
        this.remaining = rules.limit();
        this.order = new int[batch.count()];
        this.units = new long[batch.count()];
        this.radix = new RadixSort(units, order);
        listRecords();
        if (count > 0) {
            sort(0, count, 0, 0);
        }
    }

    /** The most memory that sorting a batch takes beside the batch itself, with the pages of the result. */
    public static long bytesFor(Batch batch, int pageSize) {
        return (long) BYTES_PER_RECORD * batch.count()
                + batch.tailBytes()
                + PageWriter.bound(batch.recordBytes(), batch.count(), batch.largestRecord(), pageSize);
    }

    public static Run sort(Batch batch, Rules rules, RunWriter writer) {
        BatchSorter sorted = new BatchSorter(batch, rules);
        while (sorted.hasNext()) {
            sorted.writeSome(writer);
        }
        return writer.toRun();
    }

    public int count() {
        return count;
    }

    /** The number of the record that has this place in the order. */
    public int recordAt(int index) {
        return order[index];
    }

    /** The first place after this one whose key has other bytes. */
    public int endOfEqualKeys(int index) {
        do {
            index++;
        } while (index < count && units[index] == Codes.SAME);
        return index;
    }

    private void listRecords() {
        for (int number = 0; number < order.length; number++) {
            order[count] = number;
            count += batch.isRemoved(number) ? 0 : 1;
        }
    }

    /** Sorts records that agree before unit {@code depth}. The first leaves the record before it at {@code offset}. */
    private void sort(int from, int to, int depth, int offset) {
        while (!loadUnits(from, to, depth) && !Codes.isLast(units[from])) {
            depth = sharedUnits(from, to, depth + 1);
        }
        radix.sort(from, to);
        while (from < to) {
            int end = from + 1;
            while (end < to && units[end] == units[from]) {
                end++;
            }
            if (end - from == 1) {
                units[from] = offset;
            } else if (Codes.isLast(units[from])) {
                placeEqual(from, end, offset);
            } else {
                sort(from, end, depth + 1, offset);
            }
            offset = Math.min(depth, Codes.MAX_OFFSET);
            from = end;
        }
    }

    /** Loads each record's unit at this depth, and says whether any two differ. */
    private boolean loadUnits(int from, int to, int depth) {
        long differing = 0;
        for (int i = from; i < to; i++) {
            units[i] = Codes.unitAt(bytes, batch.startOf(order[i]) + depth * Codes.UNIT, batch.keyEndOf(order[i]));
            differing |= units[i] ^ units[from];
        }
        return differing != 0;
    }

    /** Skips a common prefix in one pass: the first unit from {@code depth} on in which keys differ, or end. */
    private int sharedUnits(int from, int to, int depth) {
        int skip = depth * Codes.UNIT;
        int first = batch.startOf(order[from]) + skip;
        int shared = batch.keyEndOf(order[from]) - first;
        for (int i = from + 1; i < to && shared >= Codes.UNIT; i++) {
            int start = batch.startOf(order[i]) + skip;
            int mismatch = Arrays.mismatch(bytes, first, first + shared, bytes, start, batch.keyEndOf(order[i]));
            shared = mismatch < 0 ? shared : mismatch;
        }
        return depth + shared / Codes.UNIT;
    }

    private void placeEqual(int from, int to, int offset) {
        if (tails.hasTails()) {
            sortByTails(from, to);
        }
        units[from] = offset;
        Arrays.fill(units, from + 1, to, Codes.SAME);
    }

    private void sortByTails(int from, int to) {
        RecordView[] tied = new RecordView[to - from];
        for (int i = 0; i < tied.length; i++) {
            tied[i] = new RecordView();
            batch.view(order[from + i], tied[i]);
            tied[i].arrival = order[from + i];
        }
        tails.sort(tied);
        for (int i = 0; i < tied.length; i++) {
            order[from + i] = (int) tied[i].arrival;
        }
    }

    private void writeSome(RunWriter writer) {
        for (int i = 0; i < GROUP && hasNext(); i++) {
            writer.write(record, next());
        }
    }

    public boolean hasNext() {
        return place < count && remaining > 0;
    }

    /** Moves {@link #record} to the next that the rules keep, and returns the offset at which its key leaves the one before. */
    public int next() {
        int offset = (int) units[place];
        batch.view(order[place++], record);
        if (collapse != null) {
            place = collapseEqual(collapse, place);
        }
        if (perGroup != null) {
            place = skipBeyond(perGroup, place);
        }
        remaining--;
        return offset;
    }

    public RecordView record() {
        return record;
    }

    /** Counts {@link #record} in its group. If that is then full, it returns the place after the group. */
    private int skipBeyond(GroupLimit limit, int next) {
        inGroup++;
        for (; next < count; next++) {
            batch.view(order[next], later);
            if (!limit.joins(record, later, Codes.sharedBytes((int) units[next]))) {
                break;
            }
            if (inGroup < limit.count()) {
                return next;
            }
        }
        inGroup = 0;
        return next;
    }

    /** Makes {@link #record} stand for those from {@code next} on that have its key, and returns the place after them. */
    private int collapseEqual(Collapse collapse, int next) {
        for (; next < count && units[next] == Codes.SAME; next++) {
            batch.view(order[next], later);
            if (tails.compare(record, later) != 0) {
                break;
            }
            RecordView survivor = collapse.apply(record, later);
            if (survivor != record) {
                record.moveTo(survivor.bytes, survivor.keyStart, survivor.keyEnd, survivor.end);
            }
        }
        return next;
    }
}
