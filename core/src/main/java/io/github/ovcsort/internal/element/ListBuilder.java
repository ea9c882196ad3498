package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Decodes records into a list. */
public record ListBuilder<R>(List<R> list, Function<RecordView, R> decoder) implements Formatter.Builder<List<R>> {
    public ListBuilder(Function<RecordView, R> decoder) {
        this(new ArrayList<>(), decoder);
    }

    @Override
    public void add(RecordView record) {
        list.add(decoder.apply(record));
    }

    @Override
    public List<R> finish() {
        return list;
    }
}
