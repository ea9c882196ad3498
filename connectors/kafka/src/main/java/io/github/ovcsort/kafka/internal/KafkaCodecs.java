package io.github.ovcsort.kafka.internal;

import io.github.ovcsort.internal.codec.CodecProvider;
import io.github.ovcsort.internal.codec.ValueCodec;
import org.jspecify.annotations.Nullable;

/** Adds Kafka's records to the built-in codec. Every sort loads this class, so it names Kafka's without loading them. */
public final class KafkaCodecs implements CodecProvider {
    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        for (Class<?> ancestor = type; ancestor != null; ancestor = ancestor.getSuperclass()) {
            if (ancestor.getName().startsWith("org.apache.kafka.")) {
                return ConsumerRecordCodecs.codecFor(type);
            }
        }
        return null;
    }
}
