package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.index.KeyHash;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.CutOff;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.sorter.Sorter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Encodes elements into batches, unless their keys alone show that they cannot be in the result. One thread uses it. */
final class ElementWriter<T> implements SortFormat.Writer<T> {
    private static final int RECENT_KEYS = 256;

    private final ElementFormat<T> format;
    private final Sorter<?> sorter;
    private final ElementIntake.Source<T> source;
    private final RecordView key = new RecordView();

    /** If the first of each key is kept: by hash, the number of a record that may be in the batch being filled. */
    private final int @Nullable [] recent;

    ElementWriter(ElementFormat<T> format, Sorter<?> sorter, ElementIntake.Source<T> source, boolean keepsFirst) {
        this.format = format;
        this.sorter = sorter;
        this.source = source;
        this.recent = keepsFirst ? new int[RECENT_KEYS] : null;
    }

    @Override
    public void write(T element, long number, Batch batch) {
        ByteSink sink = batch.sink();
        int start = sink.size();
        boolean encoded = false;
        try {
            boolean keyOnly = format.encodeKey(element, sink);
            int keyEnd = sink.size();
            if (isExcluded(element, sink, start) || (!keyOnly && isRepeat(batch, start))) {
                sink.setSize(start);
                return;
            }
            if (!keyOnly) {
                try {
                    format.encodePayload(element, number, sink);
                } catch (ByteSink.Overflow overflow) {
                    // A user's codec has done its work by now.
                    encoded = true;
                    throw overflow;
                }
            }
            encoded = true;
            if (format.isTooLarge(sink.size() - start)) {
                throw format.limit().tooLarge(nameOf(number) + " takes ", sink.size() - start);
            }
            if (!keyOnly && format.releases().hasReferences()) {
                key.moveTo(sink.array(), start, keyEnd, sink.size());
                format.contend(key, number);
            }
            batch.add(start, keyEnd, sink.size());
        } catch (ByteSink.Overflow overflow) {
            throw format.limit().overflowed(nameOf(number), overflow.needed() - start);
        } finally {
            if (!encoded) {
                source.discard(element);
            }
        }
    }

    private static String nameOf(long number) {
        return "Record " + Sizes.count(number);
    }

    private boolean isExcluded(T element, ByteSink sink, int start) {
        CutOff cutOff = sorter.cutOff();
        if (cutOff == null) {
            return false;
        }
        key.moveTo(sink.array(), start, sink.size(), sink.size());
        key.tail = format.hasTails() ? format.keys().tailOf(element) : null;
        return cutOff.excludes(key);
    }

    /** Saves encoding a payload where a key repeats soon. The sorter finds all other duplicates. */
    private boolean isRepeat(Batch batch, int start) {
        if (recent == null || format.hasTails()) {
            return false;
        }
        byte[] bytes = batch.sink().array();
        int end = batch.sink().size();
        int slot = KeyHash.hash(0, bytes, start, end) & (RECENT_KEYS - 1);
        int earlier = recent[slot];
        if (earlier < batch.count()
                && Arrays.equals(bytes, start, end, bytes, batch.startOf(earlier), batch.keyEndOf(earlier))) {
            return true;
        }
        recent[slot] = batch.count();
        return false;
    }
}
