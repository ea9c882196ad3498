package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.resume.Work;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.schema.SchemaSource;
import io.github.ovcsort.kafka.internal.snapshot.Selection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;

/** What two exports must agree on for one to take up the other's checkpoint. The reader checks the topic's id. */
final class ExportWork {
    private ExportWork() {}

    /** Addresses and credentials may change. Schemas and dead letters count, but not by their paths or passwords. */
    static Work of(ExportSpec spec) {
        Selection selection = spec.selection;
        Work work = new Work()
                .add(ExportOption.TOPIC, selection.topic())
                .add(ExportOption.PARTITIONS, selection.partitions())
                .add(ExportOption.FROM, selection.from())
                .add(ExportOption.TO, selection.to())
                .add(ExportOption.AFTER, selection.after())
                .add(ExportOption.EXPORT_ORDER, spec.order, spec.fields)
                .add(spec.rules)
                .add(ExportOption.LATEST_PER_KEY, spec.latestPerKey)
                .add(ExportOption.KEEP_TOMBSTONES, spec.keepTombstones)
                .add(ExportOption.VALUES_ONLY, spec.valuesOnly)
                .add(ExportOption.PARTITION_BY, spec.partitionBy)
                .add(ExportOption.DEAD_LETTERS, spec.deadLetters != null)
                .add(ExportOption.TRUNCATE_TO_MICROS, spec.truncateToMicros)
                .add("decoder()", spec.decoder != null)
                .add("the output's format", spec.parquet);
        if (spec.schemas instanceof SchemaSource.InFile source) {
            work.add(ExportOption.SCHEMA, contentsOf(source.file()));
            if (source.message() != null) {
                work.add(ExportOption.MESSAGE, source.message());
            }
        } else if (spec.schemas != null) {
            work.add(ExportOption.SCHEMA_REGISTRY, spec.schemas);
        }
        return work;
    }

    private static String contentsOf(Path schema) {
        String name = Texts.escape(schema.toString());
        if (!Files.isRegularFile(schema)) {
            throw new OptionException(OptionName.RESUME + " cannot read " + name
                    + " a second time, as it is a pipe. Save the schema to a file first, or leave " + OptionName.RESUME
                    + " out.");
        }
        try {
            return Base64.getEncoder().encodeToString(Files.readAllBytes(schema));
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        }
    }
}
