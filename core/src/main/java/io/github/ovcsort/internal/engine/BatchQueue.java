package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.batch.Batch;
import io.github.ovcsort.internal.run.Piece;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Batches on their way through sorting. Any number of threads sort them, and they leave in the order they came. */
final class BatchQueue {
    private final ArrayDeque<Batch> unsorted = new ArrayDeque<>(4);
    private final Map<Long, Piece> sorted = new HashMap<>();
    private long added;
    private long started;
    private long taken;

    synchronized void add(Batch batch) {
        unsorted.add(batch);
        added++;
    }

    /** Sorts the oldest batch that no thread has started on. */
    void sortOne() {
        Batch batch;
        long number;
        synchronized (this) {
            batch = unsorted.remove();
            number = started++;
        }
        Piece piece = batch.sort(number);
        synchronized (this) {
            sorted.put(number, piece);
        }
    }

    synchronized @Nullable Piece take() {
        Piece piece = sorted.remove(taken);
        taken += piece == null ? 0 : 1;
        return piece;
    }

    /** The batches that have not left, sorted or not. */
    synchronized long size() {
        return added - taken;
    }

    synchronized boolean isEmpty() {
        return added == taken;
    }
}
