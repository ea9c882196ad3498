package io.github.ovcsort.kafka.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.ovcsort.Codec;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.record.RecordBuffer;
import io.github.ovcsort.kafka.internal.schema.SchemaSource;
import io.github.ovcsort.kafka.internal.schema.Schemas;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What must be done for a value on the polling thread, since it may block: the user's decoder, or fetching a schema. */
record ValueDecoder(Consumer<PackedRecord> step, Runnable checkCancelled) {
    /** Null if there is nothing to do. */
    static @Nullable ValueDecoder of(
            ExportSpec spec, @Nullable Schemas schemas, DeadLetters dead, Runnable checkCancelled) {
        Codec.Decoder<String> decoder = spec.decoder;
        if (decoder != null) {
            return new ValueDecoder(record -> decode(record, decoder, dead), checkCancelled);
        }
        if (schemas != null && spec.schemas instanceof SchemaSource.InRegistry) {
            return new ValueDecoder(schemas::fetchFor, checkCancelled);
        }
        return null;
    }

    /**
     * Decodes records into a buffer, until that holds {@code count} of them or {@code size} bytes. After a failure it
     * holds those before the one that failed.
     *
     * @param next moves a view to the next record
     */
    void fill(RecordBuffer buffer, long count, int size, Consumer<PackedRecord> next) {
        PackedRecord record = new PackedRecord();
        while (buffer.count < count && buffer.bytes.size() < size) {
            checkCancelled.run();
            next.accept(record);
            if (record.hasValue()) {
                step.accept(record);
            }
            buffer.add(record);
        }
    }

    private static void decode(PackedRecord record, Codec.Decoder<String> decoder, DeadLetters dead) {
        byte[] bytes = record.copyOf(record.valueAt());
        byte[] json;
        try {
            json = requireNonNull(decoder.decode(bytes), "It returned null.").getBytes(UTF_8);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new TopicException("The export's thread was interrupted in the decoder.", e);
        } catch (Exception e) {
            String said = Texts.escape(e.toString()).replaceFirst("\\.?$", ".");
            dead.reject(record, new UndecodableException("the decoder failed with " + said, e));
            return;
        }
        record.replaceValue(json, json.length);
    }
}
