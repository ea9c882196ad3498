package io.github.ovcsort.kafka.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.kafka.internal.record.PackedRecord;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How a record names its value's schema. Confluent's serializers put this framing before the value or in a header.
 *
 * <pre>
 * framing = ( 0 id(4) | 1 guid(16) ) [the indexes of a Protobuf message]
 * </pre>
 *
 * @param low the id, or the second half of the GUID
 */
record SchemaId(boolean isGuid, long high, long low) {
    static final String HEADER = "__value_schema_id";

    private static final byte[] HEADER_NAME = HEADER.getBytes(UTF_8);

    /** The last such header, which Confluent's deserializers prefer to the start of the value. Null if there is none. */
    static @Nullable ByteBuffer headerOf(PackedRecord record) {
        ByteBuffer found = null;
        for (int name = record.valueTo(); name < record.to; name = record.endOf(record.endOf(name))) {
            int value = record.endOf(name);
            if (Arrays.equals(record.bytes, PackedRecord.startOf(name), value, HEADER_NAME, 0, HEADER_NAME.length)) {
                found = record.isNull(value) ? null : ByteBuffer.wrap(record.copyOf(value));
            }
        }
        return found;
    }

    /** Only an id counts here. No serializer starts a value with a GUID, and any bare value could pass for one. */
    static boolean startsValueOf(PackedRecord record) {
        return record.valueTo() - record.valueFrom() > Integer.BYTES && record.bytes[record.valueFrom()] == 0;
    }

    /** Moves the buffer past the id. Null if it holds none. */
    static @Nullable SchemaId read(ByteBuffer framing) {
        int magic = framing.hasRemaining() ? framing.get() : -1;
        if (magic == 0 && framing.remaining() >= Integer.BYTES) {
            return new SchemaId(false, 0, framing.getInt());
        }
        if (magic == 1 && framing.remaining() >= 2 * Long.BYTES) {
            return new SchemaId(true, framing.getLong(), framing.getLong());
        }
        return null;
    }

    @Override
    public String toString() {
        return isGuid ? new UUID(high, low).toString() : Long.toString(low);
    }
}
