package io.github.ovcsort.internal.sorter;

import io.github.ovcsort.internal.batch.BatchSorter;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import org.jspecify.annotations.Nullable;

/** The sort of an input that is one small batch. It runs on its callers' threads, with no budget, pool or task. */
final class SmallSort<R> {
    private final Formatter<R> formatter;
    private final long heapBytes;
    private @Nullable BatchSorter sorted;
    private @Nullable RuntimeException failure;
    private long records;

    SmallSort(Batch all, Rules rules, Formatter<R> formatter) {
        this.formatter = formatter;
        this.heapBytes = formatter.heapBytes(all.recordBytes(), all.count());
        if (all.count() > 0 && rules.limit() > 0) {
            sorted = rules.inArrivalOrder() ? sortSurvivorsByArrival(all, rules) : new BatchSorter(all, rules);
        }
    }

    private static BatchSorter sortSurvivorsByArrival(Batch all, Rules rules) {
        Batch survivors = new Batch(new ByteSink(), Long.MAX_VALUE);
        RecordView view = new RecordView();
        new BatchSorter(all, rules.byKey()).forEach((record, offset) -> survivors.add(Rules.byArrival(record, view)));
        return new BatchSorter(survivors, rules.byArrival());
    }

    /** The one result, and after that null. If a record cannot be formatted, those before it come first, and then the error. */
    @Nullable
    R poll() {
        BatchSorter unformatted = sorted;
        sorted = null;
        if (unformatted == null && failure != null) {
            throw failure;
        }
        return unformatted == null ? null : format(unformatted);
    }

    private @Nullable R format(BatchSorter unformatted) {
        Formatter.Builder<R> builder = formatter.begin(heapBytes);
        try {
            unformatted.forEach((record, offset) -> {
                builder.add(record, offset);
                records++;
            });
        } catch (RuntimeException e) {
            failure = e;
        }
        return records == 0 ? poll() : builder.finish();
    }

    /** How many records the result has, once it has been polled. */
    long records() {
        return records;
    }

    boolean isDrained() {
        return sorted == null && failure == null;
    }
}
