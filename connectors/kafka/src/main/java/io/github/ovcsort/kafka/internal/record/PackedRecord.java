package io.github.ovcsort.kafka.internal.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * A movable view of a Kafka record as it crosses a sort. Its line of JSON, which is longer, is made afterwards.
 *
 * <pre>
 * packed = partition(4) offset(8) timestamp(8) key value header*
 * header = name value
 * key, value, name = length(4) byte*      the length of null is -1
 * </pre>
 *
 * The partition and the offset come first, so that they can be the end of a sort's key.
 */
public final class PackedRecord {
    public static final int PARTITION_BYTES = Integer.BYTES;
    public static final int PLACE_BYTES = PARTITION_BYTES + Long.BYTES;

    private static final int NULL = -1;

    /** Set in the partition of a dead letter. */
    private static final int DEAD = Integer.MIN_VALUE;

    /** Holds the record, unless that lies in another's array. */
    private final ByteSink own = new ByteSink();

    /** Takes turns with it while the value is replaced. */
    private final ByteSink spare = new ByteSink();

    public byte[] bytes = own.array();
    public int from;
    public int to;

    public PackedRecord moveTo(byte[] bytes, int from, int to) {
        this.bytes = bytes;
        this.from = from;
        this.to = to;
        return this;
    }

    public PackedRecord pack(ConsumerRecord<byte[], byte[]> record) {
        own.setSize(0);
        own.writeInt(record.partition());
        own.writeLong(record.offset());
        own.writeLong(record.timestamp());
        writePart(record.key(), own);
        writePart(record.value(), own);
        for (Header header : record.headers().toArray()) {
            writePart(header.key().getBytes(UTF_8), own);
            writePart(header.value(), own);
        }
        return moveTo(own.array(), 0, own.size());
    }

    public void copy(PackedRecord other) {
        own.setSize(0);
        other.writeTo(own);
        moveTo(own.array(), 0, own.size());
    }

    /** Moves to a copy with another value. */
    public void replaceValue(byte[] value, int length) {
        int headersAt = endOf(valueAt());
        ByteSink changed = bytes == spare.array() ? own : spare;
        changed.setSize(0);
        changed.write(bytes, from, valueAt() - from);
        changed.writeInt(length);
        changed.write(value, 0, length);
        changed.write(bytes, headersAt, to - headersAt);
        moveTo(changed.array(), 0, changed.size());
    }

    private static void writePart(byte @Nullable [] part, ByteSink sink) {
        sink.writeInt(part == null ? NULL : part.length);
        if (part != null) {
            sink.write(part, 0, part.length);
        }
    }

    public void writeTo(ByteSink sink) {
        sink.write(bytes, from, length());
    }

    public int length() {
        return to - from;
    }

    public int partition() {
        return Bytes.getInt(bytes, from) & ~DEAD;
    }

    public void markDead() {
        Bytes.putInt(bytes, from, partition() | DEAD);
    }

    public boolean isDead() {
        return Bytes.getInt(bytes, from) < 0;
    }

    public long offset() {
        return Bytes.getLong(bytes, from + PARTITION_BYTES);
    }

    public long timestamp() {
        return Bytes.getLong(bytes, from + PLACE_BYTES);
    }

    public boolean hasKey() {
        return !isNull(keyAt());
    }

    /** Whether both have the same key. Records without a key share none. */
    public boolean sharesKeyWith(PackedRecord other) {
        return hasKey() && Arrays.equals(bytes, keyAt(), valueAt(), other.bytes, other.keyAt(), other.valueAt());
    }

    public boolean hasValue() {
        return !isNull(valueAt());
    }

    // A key, a value or a name is known by the position of its length.

    public int keyAt() {
        return from + PLACE_BYTES + Long.BYTES;
    }

    public int valueAt() {
        return endOf(keyAt());
    }

    public int valueFrom() {
        return startOf(valueAt());
    }

    public int valueTo() {
        return endOf(valueAt());
    }

    public ByteBuffer valueBuffer() {
        return ByteBuffer.wrap(bytes, valueFrom(), valueTo() - valueFrom());
    }

    public boolean isNull(int part) {
        return Bytes.getInt(bytes, part) == NULL;
    }

    public static int startOf(int part) {
        return part + Integer.BYTES;
    }

    /** Also the position of the next part. */
    public int endOf(int part) {
        return startOf(part) + Math.max(0, Bytes.getInt(bytes, part));
    }

    public byte[] copyOf(int part) {
        return Arrays.copyOfRange(bytes, startOf(part), endOf(part));
    }
}
