package io.github.ovcsort.kafka.internal;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Divides sorted records among the files that they go to, as lines, or still packed for Parquet. */
final class Stretches implements Formatter<List<Stretches.Stretch>> {
    /** In place of a period's number. */
    static final long DEAD_LETTERS = Long.MAX_VALUE;

    /** Records that follow each other in one file: that of a {@linkplain Periods period}, or of the dead letters. */
    record Stretch(long file, RecordBuffer records) {}

    private final LineFormat full;
    private final LineFormat largest;
    private final BiConsumer<PackedRecord, ByteSink> writer;
    private final @Nullable Periods periods;

    Stretches(ExportSpec spec, LineFormat lines) {
        this.full = new LineFormat(spec.selection.topic(), false);
        this.largest = spec.deadLetters == null ? lines : full;
        this.writer = spec.parquet ? RecordBuffer::writePacked : lines::write;
        this.periods = Periods.of(spec);
    }

    @Override
    public long heapBytes(long recordBytes, long records) {
        return largest.heapBytes(recordBytes, records);
    }

    /** For the records of any order but that of {@link LatestPerKey}. */
    @Override
    public Builder<List<Stretch>> begin(long heapBytes) {
        return new Builder<>() {
            private final PackedRecord view = new PackedRecord();
            private final List<Stretch> stretches = new ArrayList<>();
            private final RecordBuffer dead = new RecordBuffer(0, full::write);
            private @Nullable Stretch last;

            @Override
            public void add(RecordView record) {
                view.moveTo(record.bytes, record.keyEnd - PackedRecord.PLACE_BYTES, record.end);
                if (view.isDead()) {
                    dead.add(view);
                    return;
                }
                long file = periods == null ? Periods.NONE : periods.numberOf(view.timestamp());
                if (last == null || last.file != file) {
                    if (last != null) {
                        last.records.bytes.trimTo(last.records.bytes.size());
                    }
                    last = new Stretch(file, new RecordBuffer(last == null ? heapBytes : 0, writer));
                    stretches.add(last);
                }
                last.records.add(view);
            }

            @Override
            public List<Stretch> finish() {
                if (dead.count > 0) {
                    stretches.add(new Stretch(DEAD_LETTERS, dead));
                }
                return stretches;
            }
        };
    }
}
