package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.key.BinaryForm;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.kafka.internal.export.FieldReader.ChunkFields;
import io.github.ovcsort.kafka.internal.publish.Periods;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Some of a topic's records, whose values a task looks at and whose keys it makes. */
final class TopicChunk implements Chunk {
    /** What the chunks of one sort have in common. */
    record Encoding(
            RecordOrder order,
            SortBudgets budgets,
            Supplier<ValueRewriter> rewriters,
            FieldReader fields,
            @Nullable Periods periods) {}

    private final Encoding encoding;
    private final long size;
    private final Consumer<PackedRecord> next;
    private final @Nullable ChunkFields fields;
    private long left;

    /** @param next moves a view to the next of the {@code count} records, of which there is at least one */
    TopicChunk(Encoding encoding, long size, long count, Consumer<PackedRecord> next) {
        this.encoding = encoding;
        this.size = size;
        this.left = count;
        this.next = next;
        this.fields = encoding.order() == RecordOrder.FIELDS ? encoding.fields().nextChunk() : null;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public boolean readInto(Batch batch) {
        try {
            addRecords(batch);
        } catch (RuntimeException e) {
            if (fields == null) {
                throw e;
            }
            fields.end(e);
            return true;
        }
        if (left == 0 && fields != null) {
            fields.end(null);
        }
        return left == 0;
    }

    private void addRecords(Batch batch) {
        RecordOrder order = encoding.order();
        ValueRewriter values = encoding.rewriters().get();
        PackedRecord record = new PackedRecord();
        ByteSink column = new ByteSink();
        ByteSink sink = batch.sink();
        for (; left > 0 && !batch.isFull(); left--) {
            next.accept(record);
            PackedRecord readable = order == RecordOrder.KEY_AND_PARTITION ? record : values.rewrite(record);
            writeLeadingColumns(readable, column);
            encoding.budgets().checkSize(record, column.size());
            int start = sink.size();
            sink.write(column.array(), 0, column.size());
            int keyEnd = sink.size() + order.packedKeyBytes(column.array()[0]);
            record.writeTo(sink);
            batch.add(start, keyEnd, sink.size());
        }
    }

    private void writeLeadingColumns(PackedRecord record, ByteSink column) {
        column.setSize(0);
        if (record.isDead()) {
            // One value for all, which leaves them in the order of their partitions and offsets.
            column.writeByte(0);
            return;
        }
        Periods periods = encoding.periods();
        if (periods != null) {
            column.writeLong(periods.numberOf(record.timestamp()) ^ Long.MIN_VALUE);
        }
        if (fields != null) {
            byte[] key = fields.keyOf(record);
            BinaryForm.write(key, 0, key.length, column);
        } else if (encoding.order() == RecordOrder.TIMESTAMP) {
            column.writeLong(record.timestamp() ^ Long.MIN_VALUE);
        } else if (record.hasKey()) {
            BinaryForm.write(record.bytes, PackedRecord.startOf(record.keyAt()), record.valueAt(), column);
        } else {
            column.writeByte(RecordOrder.NO_KEY);
        }
    }
}
