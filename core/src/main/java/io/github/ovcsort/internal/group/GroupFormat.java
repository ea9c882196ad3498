package io.github.ovcsort.internal.group;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.codec.ElementCodec;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.element.DecodedTails;
import io.github.ovcsort.internal.element.ElementIntake;
import io.github.ovcsort.internal.element.Releases;
import io.github.ovcsort.internal.element.SortFormat;
import io.github.ovcsort.internal.key.ValueKeys;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.sorter.Sorter;
import org.jspecify.annotations.Nullable;

/** What the formats of all sorts by groups share. A record's key starts with the key of its group. */
abstract class GroupFormat<T, K extends @Nullable Object, R> extends DecodedTails implements SortFormat<T, R> {
    final GroupSpec<T, K> spec;
    final ValueKeys keys = ValueKeys.ordered();
    final ElementCodec<Object> codec;
    final RecordLimit limit;
    final Releases releases;

    /** @param endsInValue whether each record ends in what the codec has written, and so tells its references */
    GroupFormat(GroupSpec<T, K> spec, boolean endsInValue) {
        this.spec = spec;
        this.codec =
                ElementCodec.builtIn(spec.settings().codecs(), spec.settings().memory());
        this.limit = spec.settings().recordLimit();
        this.releases = new Releases(codec.references(), () -> endsInValue && !hasTails());
    }

    /** Appends the record of an element that has this key, and returns where the record's key ends. */
    abstract int encode(T element, K key, ByteSink sink);

    @Override
    public final RecordLimit limit() {
        return limit;
    }

    @Override
    public final long usableMemory() {
        return spec.settings().usableMemory();
    }

    @Override
    public final SortConfig settings() {
        return releases.untilTheEnd(spec.settings());
    }

    @Override
    public final Releases releases() {
        return releases;
    }

    /** Notes a new record of a sort that has references. */
    void contend(RecordView record, long number) {}

    @Override
    public Writer<T> newWriter(Sorter<?> sorter, ElementIntake.Source<T> source) {
        return (element, number, batch) -> {
            try {
                add(element, spec.key().apply(element), number, batch);
            } catch (Throwable error) {
                source.discard(element);
                throw error;
            }
        };
    }

    final void add(T element, K key, long number, Batch batch) {
        ByteSink sink = batch.sink();
        int start = sink.size();
        try {
            int keyEnd = encode(element, key, sink);
            if (sink.size() - start > limit.bytes()) {
                throw limit.tooLarge("Record " + Sizes.count(number) + " takes ", sink.size() - start);
            }
            if (releases.hasReferences()) {
                RecordView record = new RecordView();
                record.moveTo(sink.array(), start, keyEnd, sink.size());
                contend(record, number);
            }
            batch.add(start, keyEnd, sink.size());
        } catch (ByteSink.Overflow overflow) {
            throw limit.overflowed("Record " + Sizes.count(number), overflow.needed() - start);
        }
    }

    @Override
    public long heapBytes(long recordBytes, long records) {
        return codec.heapBytes(recordBytes, records);
    }

    @Override
    public final long tailBytes(long payloadBytes, long records) {
        return codec.heapBytes(payloadBytes, records);
    }
}
