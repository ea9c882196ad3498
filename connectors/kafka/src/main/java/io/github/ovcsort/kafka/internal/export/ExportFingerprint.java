package io.github.ovcsort.kafka.internal.export;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Map.entry;

import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.resume.Fingerprint;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.schema.SchemaSource;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;

/** What two exports must agree on for one to take up the other's checkpoint. The reader checks the topic's id. */
final class ExportFingerprint {
    /** Addresses and credentials may change. Schemas and dead letters count, but not by their paths or passwords. */
    private static final Set<String> LEFT_OUT =
            Set.of("selection.config", "selection.timeout", "resumeIn", "schemas", "deadLetters");

    private static final Map<String, String> NAMES = Map.ofEntries(
            entry("selection.topic", ExportOption.TOPIC.toString()),
            entry("selection.partitions", ExportOption.PARTITIONS.toString()),
            entry("selection.from", ExportOption.FROM.toString()),
            entry("selection.to", ExportOption.TO.toString()),
            entry("selection.after", ExportOption.AFTER.toString()),
            entry("order", ExportOption.EXPORT_ORDER.toString()),
            entry("fields", ExportOption.EXPORT_ORDER.toString()),
            entry("latestPerKey", ExportOption.LATEST_PER_KEY.toString()),
            entry("keepTombstones", ExportOption.KEEP_TOMBSTONES.toString()),
            entry("valuesOnly", ExportOption.VALUES_ONLY.toString()),
            entry("decoder", "decoder()"),
            entry("partitionBy", ExportOption.PARTITION_BY.toString()),
            entry("truncateToMicros", ExportOption.TRUNCATE_TO_MICROS.toString()),
            entry("parquet", "the output's format"));

    private ExportFingerprint() {}

    static Map<String, String> of(ExportSpec spec) {
        Fingerprint fingerprint = new Fingerprint(MethodHandles.lookup(), NAMES, LEFT_OUT)
                .addFieldsOf(spec)
                .add(ExportOption.DEAD_LETTERS.toString(), spec.deadLetters != null);
        if (spec.schemas instanceof SchemaSource.InFile source) {
            fingerprint.add(ExportOption.SCHEMA.toString(), contentsOf(source.file()));
            if (source.message() != null) {
                fingerprint.add(ExportOption.MESSAGE.toString(), source.message());
            }
        } else if (spec.schemas != null) {
            fingerprint.add(ExportOption.SCHEMA_REGISTRY.toString(), spec.schemas.toString());
        }
        return fingerprint.digests();
    }

    private static String contentsOf(Path schema) {
        String name = Texts.escape(schema.toString());
        if (!Files.isRegularFile(schema)) {
            throw new OptionException(OptionName.RESUME + " cannot read " + name
                    + " a second time, as it is a pipe. Save the schema to a file first, or leave " + OptionName.RESUME
                    + " out.");
        }
        try {
            return Files.readString(schema, ISO_8859_1);
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        }
    }
}
