package io.github.ovcsort.kafka.internal.schema;

import io.github.ovcsort.kafka.internal.value.ValueType;

/** One version of the schema of a topic's values. Any thread may use it. */
public interface ValueSchema {
    /** How messages name it. */
    String label();

    ValueType type();

    /** Throws an {@code UndecodableException} unless the bytes are one whole value of this schema. */
    DecodedValue decode(byte[] bytes, int from, int to);
}
