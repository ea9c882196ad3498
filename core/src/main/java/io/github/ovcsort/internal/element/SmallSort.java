package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.batch.BatchSorter;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.InMemorySort;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import org.jspecify.annotations.Nullable;

/** The sort of records that make one batch. They are formatted where they lie, by the thread that polls. */
public final class SmallSort<R> implements InMemorySort<R> {
    private final Formatter<R> formatter;
    private final BatchSorter sorted;
    private final long heapBytes;
    private final long resultBytes;
    private @Nullable RuntimeException failure;
    private boolean isReadAsChunk;

    public SmallSort(Batch all, Rules rules, Formatter<R> formatter) {
        this.formatter = formatter;
        this.heapBytes = all.footprint() + (long) Batch.BYTES_PER_RECORD * all.count();
        this.resultBytes = Math.min(RESULT_BYTES, formatter.heapBytes(all.recordBytes(), all.count()));
        this.sorted = rules.inArrivalOrder() ? sortSurvivorsByArrival(all, rules) : new BatchSorter(all, rules);
    }

    private static BatchSorter sortSurvivorsByArrival(Batch all, Rules rules) {
        Batch survivors = new Batch(new ByteSink(), Long.MAX_VALUE);
        RecordView view = new RecordView();
        for (BatchSorter byKey = new BatchSorter(all, rules.byKey()); byKey.hasNext(); ) {
            byKey.next();
            survivors.add(Rules.byArrival(byKey.record(), view));
        }
        return new BatchSorter(survivors, rules.byArrival());
    }

    /** If a record cannot be formatted, those before it come first, and then the error. */
    @Override
    public synchronized @Nullable R poll() {
        throwFailure();
        if (isReadAsChunk || !sorted.hasNext()) {
            return null;
        }
        Formatter.Builder<R> builder = formatter.begin(resultBytes);
        long heap = 0;
        try {
            while (heap < RESULT_BYTES && sorted.hasNext()) {
                int offset = sorted.next();
                builder.add(sorted.record(), offset);
                heap += formatter.heapBytes(sorted.record().length(), 1);
            }
        } catch (RuntimeException e) {
            failure = e;
        }
        return heap == 0 ? poll() : builder.finish();
    }

    @Override
    public synchronized boolean isDrained() {
        return !isReadAsChunk && !sorted.hasNext() && failure == null;
    }

    @Override
    public synchronized boolean readInto(Batch batch) {
        throwFailure();
        isReadAsChunk = true;
        while (sorted.hasNext() && !batch.isFull()) {
            sorted.next();
            batch.add(sorted.record());
        }
        return !sorted.hasNext();
    }

    @Override
    public long heapBytes() {
        return heapBytes;
    }

    private void throwFailure() {
        if (failure != null) {
            throw failure;
        }
    }
}
