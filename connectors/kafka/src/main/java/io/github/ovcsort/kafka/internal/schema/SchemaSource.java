package io.github.ovcsort.kafka.internal.schema;

import io.github.ovcsort.kafka.internal.snapshot.Selection;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where the values' schemas come from. */
public sealed interface SchemaSource {
    /** Reads a file at once, and a registry only when a value names a schema. */
    Schemas open(Selection selection, Runnable checkCancelled);

    /** The URL may hold a password, so nothing shows it. */
    public record InRegistry(URI url) implements SchemaSource {
        public InRegistry {
            if (!String.valueOf(url.getScheme()).matches("(?i)https?")
                    || url.getHost() == null
                    || url.getRawQuery() != null
                    || url.getRawFragment() != null) {
                throw new IllegalArgumentException("The schema registry's URL is not of the form"
                        + " https://HOST[:PORT][/PATH]. Give one such URL, with no underscore in its host, and put"
                        + " credentials in basic.auth.user.info.");
            }
        }

        @Override
        public Schemas open(Selection selection, Runnable checkCancelled) {
            return new Schemas(new RegistryClient(url, selection, checkCancelled));
        }

        @Override
        public String toString() {
            return RegistryClient.withoutCredentials(url);
        }
    }

    /** One schema for all values. {@code message} names a Protobuf message, if the file has several. */
    public record InFile(Path file, @Nullable String message) implements SchemaSource {
        @Override
        public Schemas open(Selection selection, Runnable checkCancelled) {
            return new Schemas(file, message);
        }
    }
}
