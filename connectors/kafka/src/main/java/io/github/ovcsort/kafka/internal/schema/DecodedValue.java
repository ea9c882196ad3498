package io.github.ovcsort.kafka.internal.schema;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.kafka.internal.value.JsonValues;
import io.github.ovcsort.kafka.internal.value.KeyView;
import org.jspecify.annotations.Nullable;

/** One value that has been read by its schema. Its methods may still throw an {@code UndecodableException}. */
public interface DecodedValue {
    ValueSchema schema();

    /** As an object of the schema's type. */
    @Nullable
    Object typed();

    default void writeJson(ByteSink sink) {
        JsonValues.write(schema().type(), typed(), sink);
    }

    /** Writes the JSON that its keys are to be read from. */
    default void writeKeys(KeyView view, ByteSink sink) {
        view.write(typed(), sink);
    }

    record Typed(ValueSchema schema, @Nullable Object typed) implements DecodedValue {}
}
