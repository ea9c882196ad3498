package io.github.ovcsort.kafka.internal.schema;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One schema for bare values, from an .avsc file or a Protobuf descriptor set. */
final class FileSchema implements Schemas {
    private static final int LARGEST_FILE = 16 * Sizes.MIB;

    private final ValueSchema schema;

    /** @param message the name of a Protobuf message, if the file has several */
    FileSchema(Path file, @Nullable String message) {
        String name = Texts.escape(file.toString());
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(LARGEST_FILE + 1);
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        }
        this.schema = parse(name, bytes, message);
    }

    private static ValueSchema parse(String name, byte[] bytes, @Nullable String message) {
        String remedy = " Give " + ExportOption.SCHEMA
                + " an .avsc file, or a descriptor set from protoc --include_imports -o FILE.";
        if (bytes.length > LARGEST_FILE || name.endsWith(".proto")) {
            throw new FileException(name
                    + (name.endsWith(".proto") ? " is not compiled." : " is over " + Sizes.format(LARGEST_FILE) + ".")
                    + remedy);
        }
        // A descriptor set starts with the tag of its first file, which is also a line feed.
        boolean protobuf = bytes.length > 0 && bytes[0] == '\n' && !name.matches("(?is).*[.](avsc|json)");
        if (message != null && !protobuf) {
            throw new OptionException(ExportOption.MESSAGE + " names a Protobuf message, and " + name
                    + " is no descriptor set. Leave it out.");
        }
        try {
            return protobuf ? ProtobufFiles.ofSet(name, bytes, message) : new AvroSchema(name, List.of(bytes), false);
        } catch (TopicException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new FileException(
                    "Cannot use " + name + " as " + (protobuf ? "a descriptor set" : "an Avro schema") + ": "
                            + SchemaErrors.reasonOf(e) + "." + remedy,
                    e);
        } catch (NoClassDefFoundError e) {
            throw SchemaErrors.missingLibrary(protobuf, e);
        }
    }

    @Override
    public DecodedValue decode(PackedRecord record) {
        try {
            return schema.decode(record.bytes, record.valueFrom(), record.valueTo());
        } catch (UndecodableException e) {
            if (SchemaId.startsValueOf(record)) {
                throw new UndecodableException(Wording.of(e) + " It starts with a zero: for Confluent's framing, pass "
                        + ExportOption.SCHEMA_REGISTRY + ".");
            }
            throw e;
        }
    }

    @Override
    public List<ValueSchema> inUse() {
        return List.of(schema);
    }
}
