package io.github.ovcsort.kafka.internal.record;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import java.util.function.BiConsumer;

/** Some records in a row: their lines, or the records themselves on their way from one sort to the next. */
public final class RecordBuffer {
    public final ByteSink bytes = new ByteSink();
    public long count;

    private final BiConsumer<PackedRecord, ByteSink> writer;
    private int readTo;

    public RecordBuffer(long capacity, BiConsumer<PackedRecord, ByteSink> writer) {
        this.writer = writer;
        bytes.resize(Math.toIntExact(capacity));
    }

    public void add(PackedRecord record) {
        writer.accept(record, bytes);
        count++;
    }

    /** The writer for a buffer that is to be {@link #read}. */
    public static void writePacked(PackedRecord record, ByteSink sink) {
        sink.writeInt(record.length());
        record.writeTo(sink);
    }

    /** Moves a view to the next record. */
    public void read(PackedRecord view) {
        int from = readTo + Integer.BYTES;
        readTo = from + Bytes.getInt(bytes.array(), readTo);
        view.moveTo(bytes.array(), from, readTo);
    }
}
