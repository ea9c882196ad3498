package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.kafka.internal.publish.Periods;
import io.github.ovcsort.kafka.internal.publish.Target;
import io.github.ovcsort.kafka.internal.record.LineFormat;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.record.RecordBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Divides sorted records among the files that they go to, as lines, or still packed for Parquet. */
final class OutputSplitter implements Formatter<List<OutputSplitter.Segment>> {
    /** In place of a period's number. */
    private static final long DEAD_LETTERS = Long.MAX_VALUE;

    /** Records that follow each other in one file: that of a {@linkplain Periods period}, or of the dead letters. */
    record Segment(long file, RecordBuffer records) {
        void writeTo(Target target) {
            if (file == DEAD_LETTERS) {
                target.writeDeadLetters(records);
            } else {
                target.write(file, records);
            }
        }
    }

    private final LineFormat full;
    private final LineFormat largest;
    private final BiConsumer<PackedRecord, ByteSink> writer;
    private final @Nullable Periods periods;

    public OutputSplitter(ExportSpec spec, LineFormat lines) {
        this.full = new LineFormat(spec.selection.topic(), false);
        this.largest = spec.deadLetters == null ? lines : full;
        this.writer = spec.parquet ? RecordBuffer::writePacked : lines::write;
        this.periods = spec.periods();
    }

    @Override
    public long heapBytes(long recordBytes, long records) {
        return largest.heapBytes(recordBytes, records);
    }

    /** For the records of any order but that of {@link LatestPerKey}. */
    @Override
    public Builder<List<Segment>> begin(long heapBytes) {
        return new Builder<>() {
            private final PackedRecord view = new PackedRecord();
            private final List<Segment> segments = new ArrayList<>();
            private final RecordBuffer dead = new RecordBuffer(0, full::write);
            private @Nullable Segment last;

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
                    last = new Segment(file, new RecordBuffer(last == null ? heapBytes : 0, writer));
                    segments.add(last);
                }
                last.records.add(view);
            }

            @Override
            public List<Segment> finish() {
                if (dead.count > 0) {
                    segments.add(new Segment(DEAD_LETTERS, dead));
                }
                return segments;
            }
        };
    }
}
