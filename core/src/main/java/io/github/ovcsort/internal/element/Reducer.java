package io.github.ovcsort.internal.element;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.RecordView;
import java.util.Objects;
import java.util.function.BinaryOperator;

/** Collapses two records with the user's function. */
public final class Reducer<T> implements Collapse {
    private final BinaryOperator<T> function;
    private final ElementFormat<T> format;

    public Reducer(BinaryOperator<T> function, ElementFormat<T> format) {
        this.function = function;
        this.format = format;
    }

    @Override
    public RecordView apply(RecordView earlier, RecordView later) {
        RecordView result = encode(function.apply(format.decode(earlier), decodeLater(earlier, later)), earlier);
        format.releases().combined(earlier, later);
        return result;
    }

    @Override
    public boolean isRepeatable() {
        return !format.releases().hasReferences();
    }

    /** Reduces two elements that have been decoded already, and have this key. The result must be fit for a record. */
    public T reduce(T earlier, T later, RecordView key) {
        T element = function.apply(earlier, later);
        encode(element, key);
        return element;
    }

    private RecordView encode(T element, RecordView earlier) {
        Objects.requireNonNull(element, "The function given to reduce returned null");
        ByteSink sink = format.limit().newSink();
        int keyEnd = format.encodeReduced(element, sink);
        RecordView result = new RecordView();
        result.moveTo(sink.array(), 0, keyEnd, sink.size());
        result.tail = format.hasTails() ? format.keys().tailOf(element) : null;
        if (!result.hasKeyOf(earlier) || format.compare(result, earlier) != 0) {
            throw new SortException("The function given to reduce changed the key: its result has another key than the"
                    + " two it was given, which would break the order. Keep the key, and change it after the sort.");
        }
        return result;
    }

    private T decodeLater(RecordView earlier, RecordView later) {
        if (later.hasPayload()) {
            return format.decode(later);
        }
        RecordView key = new RecordView();
        key.moveTo(earlier.bytes, earlier.keyStart, earlier.keyEnd, earlier.keyEnd);
        return format.decode(key);
    }

    @Override
    public boolean growsRecords() {
        return true;
    }
}
