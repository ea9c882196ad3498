package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.sorter.BlockingSorter;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.record.LineFormat;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.record.RecordBuffer;
import io.github.ovcsort.kafka.internal.snapshot.Increment;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the latest record of each key, as a rule unless that is a tombstone, and every record without a key.
 *
 * <p>Offsets decide within a partition and timestamps between partitions. The two can disagree, so this is no maximum
 * under one order and takes two steps. The sorter keeps the last record to arrive for each key and partition, which
 * leaves a key's candidates side by side. This formatter then chooses among them.
 */
final class LatestPerKey implements Formatter<LatestPerKey.Winners> {
    static final Rules RULES = Rules.of(Collapse.KEEP_LAST, Rules.NO_LIMIT);

    private final LineFormat format;
    private final ExportSpec spec;
    private final @Nullable Increment increment;
    private final Supplier<BiConsumer<PackedRecord, ByteSink>> writers;

    /** @param writers makes what one task writes its winners with, in no more bytes than the format would */
    LatestPerKey(ExportSpec spec, LineFormat format, Supplier<BiConsumer<PackedRecord, ByteSink>> writers) {
        this.format = format;
        this.spec = spec;
        this.increment = Increment.of(spec.selection);
        this.writers = writers;
    }

    @Override
    public long heapBytes(long recordBytes, long records) {
        return format.heapBytes(recordBytes, records);
    }

    @Override
    public Builder<Winners> begin(long heapBytes) {
        return new Winners(heapBytes);
    }

    /** Hands on all the winners, by key, partition and offset. It settles the keys at which two results meet. */
    void drain(BlockingSorter<Winners> sorter, Consumer<RecordBuffer> output) {
        PackedRecord open = null;
        for (Winners result; (result = sorter.next()) != null; ) {
            PackedRecord first = result.first == null ? result.last : result.first;
            if (open != null && !open.sharesKeyWith(first)) {
                handOn(open, output);
            } else if (open != null && !supersedes(first, open)) {
                first = open;
            }
            open = first;
            if (result.first != null) {
                handOn(first, output);
                if (result.between.count > 0) {
                    output.accept(result.between);
                }
                open = result.last;
            }
        }
        if (open != null) {
            handOn(open, output);
        }
    }

    private void handOn(PackedRecord winner, Consumer<RecordBuffer> output) {
        if (isKept(winner)) {
            RecordBuffer alone = new RecordBuffer(winner.length(), writers.get());
            alone.add(winner);
            output.accept(alone);
        }
    }

    /** Partitions ascend, so the higher one wins a tie. */
    private static boolean supersedes(PackedRecord later, PackedRecord earlier) {
        return later.timestamp() >= earlier.timestamp();
    }

    private boolean isKept(PackedRecord winner) {
        if (increment != null && increment.hasExported(winner.partition(), winner.offset(), winner.timestamp())) {
            return false;
        }
        if (winner.hasValue() || !winner.hasKey()) {
            return true;
        }
        if (spec.keepsTombstones() && spec.valuesOnly) {
            throw new TopicException(spec.selection.place(winner.partition(), winner.offset())
                    + ": this is a deletion, and with " + ExportOption.VALUES_ONLY + " a reader could not tell of which"
                    + " key. Leave out " + ExportOption.VALUES_ONLY + ".");
        }
        return spec.keepsTombstones();
    }

    /** The winners of a stretch of keys. Its first and last key may have more candidates in the stretches beside it. */
    final class Winners implements Builder<Winners> {
        private final PackedRecord candidate = new PackedRecord();
        private final RecordBuffer between;

        /** Null while there has been only one key, which is then the last. */
        private @Nullable PackedRecord first;

        private PackedRecord last = new PackedRecord();

        private Winners(long heapBytes) {
            between = new RecordBuffer(heapBytes, writers.get());
        }

        @Override
        public void add(RecordView record) {
            RecordOrder.KEY_AND_PARTITION.view(record, candidate);
            if (last.length() == 0) {
                last.copy(candidate);
            } else if (!candidate.sharesKeyWith(last)) {
                endKey();
                last.copy(candidate);
            } else if (supersedes(candidate, last)) {
                last.copy(candidate);
            }
        }

        private void endKey() {
            if (first == null) {
                first = last;
                last = new PackedRecord();
            } else if (isKept(last)) {
                between.add(last);
            }
        }

        @Override
        public Winners finish() {
            return this;
        }
    }
}
