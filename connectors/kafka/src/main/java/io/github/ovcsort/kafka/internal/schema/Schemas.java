package io.github.ovcsort.kafka.internal.schema;

import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import java.util.List;

/** The schemas of one export's values: one from a file, or those that the values name in a registry. */
public interface Schemas {
    /**
     * Makes sure that {@link #decode} will know the schema of a record's value. It may block, so the polling thread calls
     * it, and the sort's tasks never wait for the network.
     */
    default void fetchFor(PackedRecord record) {}

    /** Throws an {@code UndecodableException} unless the value is one whole value of its schema. Any thread may call it. */
    DecodedValue decode(PackedRecord record);

    /** Notes that a value of this schema is part of the export. Any thread may call it. */
    default void noteUse(ValueSchema schema) {}

    /** The schemas in use, from the oldest up. */
    List<ValueSchema> inUse();

    /** To be called once every value has been seen. It fails if values named schemas, and none was to be had. */
    default void requireSomeSchema() {}

    default void save(SavedState.Writer state) {}

    /** Fetches the schemas that an earlier part of the export has met. */
    default void restore(SavedState.Reader saved) {}
}
