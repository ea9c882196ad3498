package io.github.ovcsort.kafka.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.ByteSink;

/**
 * The lines of an export, in version 1 of its format. The same records must give the same bytes in every release.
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

    private final byte[] start;

    public LineFormat(String topic) {
        start = utf8("{\"topic\":" + JsonText.quote(topic) + ",\"partition\":");
    }

    public void write(Entry entry, ByteSink sink) {
        writeNumber(start, entry.partition(), sink);
        writeNumber(OFFSET, entry.offset(), sink);
        writeNumber(TIMESTAMP, entry.timestamp(), sink);
        int value = writePart(KEY, entry, Entry.KEY_AT, sink);
        int headers = writePart(VALUE, entry, value, sink);
        append(HEADERS, sink);
        for (int at = headers; at < entry.bytes.length; ) {
            at = writePart(at == headers ? FIRST_NAME : NEXT_NAME, entry, at, sink);
            at = writePart(VALUE, entry, at, sink);
            sink.writeByte('}');
        }
        append(END, sink);
    }

    /** Writes the value alone, which {@link Values} has made fit for a line. */
    static void writeValue(Entry entry, ByteSink sink) {
        int from = Entry.startOf(entry.valueAt());
        if (entry.hasValue()) {
            sink.write(entry.bytes, from, entry.endOf(entry.valueAt()) - from);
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
    private static int writePart(byte[] label, Entry entry, int part, ByteSink sink) {
        append(label, sink);
        if (entry.isNull(part)) {
            append(NULL, sink);
        } else {
            JsonText.write(entry.bytes, Entry.startOf(part), entry.endOf(part), sink);
        }
        return entry.endOf(part);
    }

    private static void append(byte[] bytes, ByteSink sink) {
        sink.write(bytes, 0, bytes.length);
    }

    private static byte[] utf8(String text) {
        return text.getBytes(UTF_8);
    }
}
