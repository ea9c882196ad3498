package io.github.ovcsort.kafka.internal.schema;

import io.github.ovcsort.kafka.internal.client.ClientConfig;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Where the values' schemas come from. */
public sealed interface SchemaSource {
    /** Reads a file at once, and a registry only when a value names a schema. */
    Schemas open(String topic, ClientConfig config, Duration timeout, Runnable checkCancelled);

    record InRegistry(RegistryUrls urls) implements SchemaSource {
        @Override
        public Schemas open(String topic, ClientConfig config, Duration timeout, Runnable checkCancelled) {
            return new RegistrySchemas(new RegistryClient(urls, topic, config, timeout, checkCancelled));
        }

        @Override
        public String toString() {
            return urls.toString();
        }
    }

    /** One schema for all values. {@code message} names a Protobuf message, if the file has several. */
    record InFile(Path file, @Nullable String message) implements SchemaSource {
        @Override
        public Schemas open(String topic, ClientConfig config, Duration timeout, Runnable checkCancelled) {
            return new FileSchema(file, message);
        }
    }
}
