package io.github.ovcsort.kafka.internal.schema;

import static java.util.Objects.requireNonNullElse;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;

/** Words for a schema that cannot be parsed, whether it comes from a file or from a registry. */
final class SchemaErrors {
    private SchemaErrors() {}

    /** The first line of a parser's message, without its full stop. */
    static String reasonOf(Exception failure) {
        String message = requireNonNullElse(failure.getMessage(), failure.toString());
        return Texts.escape(message.lines().findFirst().orElse("").replaceFirst("\\.$", ""));
    }

    static TopicException missingLibrary(boolean protobuf, NoClassDefFoundError failure) {
        return missingLibrary(
                protobuf ? "Protobuf" : "Avro",
                protobuf ? "com.google.protobuf:protobuf-java" : "org.apache.avro:avro",
                failure);
    }

    static TopicException missingLibrary(String job, String library, NoClassDefFoundError failure) {
        return new TopicException(job + " needs the library " + library + ". Add it to the dependencies.", failure);
    }
}
