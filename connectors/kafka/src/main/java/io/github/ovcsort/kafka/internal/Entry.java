package io.github.ovcsort.kafka.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.Codec;
import io.github.ovcsort.internal.bytes.Bytes;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka record in one array, which is all that crosses a sort. Its line of JSON, which is longer, is made afterwards.
 *
 * <pre>
 * entry  = partition(4) offset(8) timestamp(8) key value header*
 * header = name value
 * key, value, name = length(4) byte*      the length of null is -1
 * </pre>
 */
public final class Entry {
    static final Codec<Entry> CODEC = Codec.of(entry -> entry.bytes, Entry::new);
    static final int KEY_AT = Integer.BYTES + 2 * Long.BYTES;

    private static final int OFFSET_AT = Integer.BYTES;
    private static final int TIMESTAMP_AT = OFFSET_AT + Long.BYTES;
    private static final int NULL = -1;

    final byte[] bytes;
    /** The key bytes of the value's fields. They do not come out of a sort. */
    byte @Nullable [] fields;

    private Entry(byte[] bytes) {
        this.bytes = bytes;
    }

    public static Entry of(ConsumerRecord<byte[], byte[]> record) {
        Header[] headers = record.headers().toArray();
        byte[][] parts = new byte[2 + 2 * headers.length][];
        parts[0] = record.key();
        parts[1] = record.value();
        for (int i = 0; i < headers.length; i++) {
            parts[2 + 2 * i] = headers[i].key().getBytes(UTF_8);
            parts[3 + 2 * i] = headers[i].value();
        }
        int size = KEY_AT;
        for (byte[] part : parts) {
            size += Integer.BYTES + (part == null ? 0 : part.length);
        }
        byte[] bytes = new byte[size];
        Bytes.putInt(bytes, 0, record.partition());
        Bytes.putLong(bytes, OFFSET_AT, record.offset());
        Bytes.putLong(bytes, TIMESTAMP_AT, record.timestamp());
        int at = KEY_AT;
        for (byte[] part : parts) {
            at = put(part, bytes, at);
        }
        return new Entry(bytes);
    }

    private static int put(byte @Nullable [] part, byte[] bytes, int at) {
        Bytes.putInt(bytes, at, part == null ? NULL : part.length);
        if (part == null) {
            return startOf(at);
        }
        System.arraycopy(part, 0, bytes, startOf(at), part.length);
        return startOf(at) + part.length;
    }

    int partition() {
        return Bytes.getInt(bytes, 0);
    }

    long offset() {
        return Bytes.getLong(bytes, OFFSET_AT);
    }

    long timestamp() {
        return Bytes.getLong(bytes, TIMESTAMP_AT);
    }

    byte @Nullable [] key() {
        return hasKey() ? copyOf(KEY_AT) : null;
    }

    boolean hasKey() {
        return !isNull(KEY_AT);
    }

    /** Whether both have the same key. Entries without a key share none. */
    boolean sharesKeyWith(Entry other) {
        return hasKey() && Arrays.equals(bytes, KEY_AT, valueAt(), other.bytes, KEY_AT, other.valueAt());
    }

    boolean hasValue() {
        return !isNull(valueAt());
    }

    int valueAt() {
        return endOf(KEY_AT);
    }

    Entry withValue(byte[] value) {
        int headersAt = endOf(valueAt());
        byte[] changed = Arrays.copyOf(bytes, startOf(valueAt()) + value.length + bytes.length - headersAt);
        System.arraycopy(bytes, headersAt, changed, put(value, changed, valueAt()), bytes.length - headersAt);
        return new Entry(changed);
    }

    // A key, a value or a name is known by the position of its length.

    boolean isNull(int part) {
        return Bytes.getInt(bytes, part) == NULL;
    }

    static int startOf(int part) {
        return part + Integer.BYTES;
    }

    /** Also the position of the next part. */
    int endOf(int part) {
        return startOf(part) + Math.max(0, Bytes.getInt(bytes, part));
    }

    byte[] copyOf(int part) {
        return Arrays.copyOfRange(bytes, startOf(part), endOf(part));
    }
}
