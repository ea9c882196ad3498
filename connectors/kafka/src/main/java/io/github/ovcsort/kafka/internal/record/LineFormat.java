package io.github.ovcsort.kafka.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.kafka.internal.export.ValueRewriter;
import io.github.ovcsort.kafka.internal.value.JsonText;

/**
 * The lines of an export, in versions 1 and 2 of its format. The same records must give the same bytes in every release.
 *
 * <pre>
 * line   = {"topic":string,"partition":int,"offset":int,"timestamp":int,"key":bytes,"value":bytes,"headers":[header,*]} LF
 * header = {"name":string,"value":bytes}
 * bytes  = null | string | {"base64":string}
 * </pre>
 */
public final class LineFormat {
    private static final byte[] OFFSET = utf8(",\"offset\":");
    private static final byte[] TIMESTAMP = utf8(",\"timestamp\":");
    private static final byte[] KEY = utf8(",\"key\":");
    private static final byte[] VALUE = utf8(",\"value\":");
    private static final byte[] HEADERS = utf8(",\"headers\":[");
    private static final byte[] FIRST_NAME = utf8("{\"name\":");
    private static final byte[] NEXT_NAME = utf8(",{\"name\":");
    private static final byte[] END = utf8("]}\n");
    private static final byte[] NULL = utf8("null");

    /** About what the labels and the numbers of a line take, after its start. */
    private static final int LINE_OVERHEAD = 64;

    private final byte[] start;
    private final boolean valuesOnly;

    public LineFormat(String topic, boolean valuesOnly) {
        this.start = utf8("{\"topic\":" + JsonText.quote(topic) + ",\"partition\":");
        this.valuesOnly = valuesOnly;
    }

    /** It allows for Base64, or for an escape at every third byte. */
    public long heapBytes(long recordBytes, long records) {
        return valuesOnly ? recordBytes : recordBytes + recordBytes / 3 + records * (start.length + LINE_OVERHEAD);
    }

    public void write(PackedRecord record, ByteSink sink) {
        if (valuesOnly) {
            writeValue(record, sink);
            return;
        }
        writeNumber(start, record.partition(), sink);
        writeNumber(OFFSET, record.offset(), sink);
        writeNumber(TIMESTAMP, record.timestamp(), sink);
        int value = writePart(KEY, record, record.keyAt(), sink);
        int headers = writePart(VALUE, record, value, sink);
        append(HEADERS, sink);
        for (int at = headers; at < record.to; ) {
            at = writePart(at == headers ? FIRST_NAME : NEXT_NAME, record, at, sink);
            at = writePart(VALUE, record, at, sink);
            sink.writeByte('}');
        }
        append(END, sink);
    }

    /** Writes the value alone, which {@link ValueRewriter} has made fit for a line. */
    private static void writeValue(PackedRecord record, ByteSink sink) {
        if (record.hasValue()) {
            sink.write(record.bytes, record.valueFrom(), record.valueTo() - record.valueFrom());
        } else {
            append(NULL, sink);
        }
        sink.writeByte('\n');
    }

    private static void writeNumber(byte[] label, long number, ByteSink sink) {
        append(label, sink);
        sink.writeAscii(Long.toString(number));
    }

    /** Returns the position of the next part. */
    private static int writePart(byte[] label, PackedRecord record, int part, ByteSink sink) {
        append(label, sink);
        if (record.isNull(part)) {
            append(NULL, sink);
        } else {
            JsonText.write(record.bytes, PackedRecord.startOf(part), record.endOf(part), sink);
        }
        return record.endOf(part);
    }

    private static void append(byte[] bytes, ByteSink sink) {
        sink.write(bytes, 0, bytes.length);
    }

    private static byte[] utf8(String text) {
        return text.getBytes(UTF_8);
    }
}
