package io.github.ovcsort.kafka.internal.record;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.scan.JsonScanner;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.scan.TextDecoder;
import io.github.ovcsort.kafka.internal.snapshot.Selection;
import java.util.List;

/** A movable view of a record's value as text, less a byte order mark. */
public final class RecordValue {
    public final Span span = new Span();
    public final TextDecoder text = new TextDecoder(this::place);

    private final Selection selection;
    private final JsonScanner syntax = new JsonScanner(List.of(), text);
    private int partition;
    private long offset;

    public RecordValue(Selection selection) {
        this.selection = selection;
    }

    public Span moveTo(PackedRecord record) {
        partition = record.partition();
        offset = record.offset();
        span.set(record.bytes, record.valueFrom(), record.valueTo());
        span.dropMark();
        return span;
    }

    public boolean isUtf8() {
        return text.isText(span);
    }

    public boolean isJson() {
        try {
            syntax.scan(span);
            return true;
        } catch (FileException e) {
            return false;
        }
    }

    /** How messages name the record. */
    public String place() {
        return selection.place(partition, offset);
    }
}
