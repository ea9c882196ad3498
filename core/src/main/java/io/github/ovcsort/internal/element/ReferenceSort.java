package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.batch.BatchSorter;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.InMemorySort;
import io.github.ovcsort.internal.records.Rules;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The sort of elements that are all held by reference. Only their keys are bytes, and the instances come back. */
final class ReferenceSort<T> implements InMemorySort<List<T>> {
    private final ElementFormat<T> format;
    private final T[] sorted;
    private final int end;
    private final int perResult;
    private final long heapBytes;
    private int next;
    private boolean isReadAsChunk;

    ReferenceSort(ElementFormat<T> format, List<ElementChunk<T>> chunks) {
        this.format = format;
        Batch keys = chunks.size() == 1 ? chunks.get(0).keys : keysOf(chunks);
        BatchSorter order = new BatchSorter(keys, Rules.PLAIN);
        this.sorted = inOrder(chunks.size() == 1 ? chunks.get(0).elements : elementsOf(chunks, keys.count()), order);
        SortSpec<T> spec = format.spec();
        int kept = format.hasTails() || spec.distinct() != null ? settleTies(order) : sorted.length;
        this.end = (int) Math.min(kept, spec.limit());
        long heap = 1 + (long) Long.BYTES * sorted.length;
        for (ElementChunk<T> chunk : chunks) {
            heap += chunk.heapBytes();
        }
        this.heapBytes = heap;
        this.perResult = (int) Math.min(end, 1 + (long) RESULT_BYTES * sorted.length / heap);
    }

    private static <T> Batch keysOf(List<ElementChunk<T>> chunks) {
        Batch all = new Batch(new ByteSink(), Long.MAX_VALUE);
        all.sink()
                .resize(chunks.stream()
                        .mapToInt(chunk -> chunk.keys.sink().size())
                        .sum());
        all.expect(chunks.stream().mapToInt(chunk -> chunk.keys.count()).sum());
        chunks.forEach(chunk -> all.addWhole(chunk.keys));
        return all;
    }

    private static <T> @Nullable Object[] elementsOf(List<ElementChunk<T>> chunks, int count) {
        Object[] all = new Object[count];
        int at = 0;
        for (ElementChunk<T> chunk : chunks) {
            System.arraycopy(chunk.elements, 0, all, at, chunk.keys.count());
            at += chunk.keys.count();
        }
        return all;
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The array never leaves this class but within a list.
    private T[] inOrder(@Nullable Object[] elements, BatchSorter order) {
        Object[] result = new Object[order.count()];
        for (int place = 0; place < result.length; place++) {
            result[place] = elements[order.recordAt(place)];
        }
        return (T[]) result;
    }

    /** Orders the elements whose key bytes are equal, drops duplicates, and returns how many are left. */
    private int settleTies(BatchSorter order) {
        Comparator<? super T> tails = format.hasTails() ? format.spec().key().comparator() : null;
        int kept = 0;
        for (int from = 0, to; from < sorted.length; from = to) {
            to = order.endOfEqualKeys(from);
            if (tails != null) {
                Arrays.sort(sorted, from, to, tails);
            }
            kept = format.spec().distinct() == null ? to : keepDistinct(from, to, kept, tails);
        }
        return kept;
    }

    private int keepDistinct(int from, int to, int kept, @Nullable Comparator<? super T> tails) {
        for (int at = from; at < to; at++) {
            if (at == from || (tails != null && tails.compare(sorted[kept - 1], sorted[at]) != 0)) {
                sorted[kept++] = sorted[at];
            } else if (format.spec().distinct() == Collapse.KEEP_LAST) {
                sorted[kept - 1] = sorted[at];
            }
        }
        return kept;
    }

    @Override
    public synchronized @Nullable List<T> poll() {
        if (isReadAsChunk || next == end) {
            return null;
        }
        int from = next;
        next = Math.min(end, next + perResult);
        return Arrays.asList(next - from == sorted.length ? sorted : Arrays.copyOfRange(sorted, from, next));
    }

    @Override
    public long heapBytes() {
        return heapBytes;
    }

    @Override
    public synchronized boolean isDrained() {
        return !isReadAsChunk && next == end;
    }

    @Override
    public synchronized boolean readInto(Batch batch) {
        isReadAsChunk = true;
        while (next < end && !batch.isFull()) {
            int start = batch.sink().size();
            int keyEnd = format.encode(sorted[next++], "A record", batch.sink());
            batch.add(start, keyEnd, batch.sink().size());
        }
        return next == end;
    }
}
