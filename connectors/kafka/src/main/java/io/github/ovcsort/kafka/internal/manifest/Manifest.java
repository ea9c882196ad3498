package io.github.ovcsort.kafka.internal.manifest;

import io.github.ovcsort.kafka.internal.export.ExportSpec;
import io.github.ovcsort.kafka.internal.publish.Target;
import io.github.ovcsort.kafka.internal.snapshot.SnapshotReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What an export holds. It has no clock time, address or absolute path, so the same data gives the same manifest. */
public record Manifest(
        int version,
        String topic,
        String topicId,
        List<PartitionRange> partitions,
        @Nullable Long from,
        @Nullable Long to,
        String order,
        List<String> fields,
        FieldRules rules,
        boolean latestPerKey,
        boolean valuesOnly,
        boolean decoded,
        String compression,
        long count,
        long bytes,
        String sha256,
        Additions additions) {

    static final String SUFFIX = ".manifest.json";

    public static Manifest of(ExportSpec spec, SnapshotReader reader, Target.Contents contents) {
        Additions additions = Additions.of(spec, contents);
        return new Manifest(
                additions.version(),
                spec.selection.topic(),
                reader.topicId(),
                reader.ranges(),
                spec.selection.from(),
                spec.selection.to(),
                spec.order.name().toLowerCase(Locale.ROOT),
                spec.fields,
                FieldRules.of(spec),
                spec.latestPerKey,
                spec.valuesOnly,
                spec.decodes(),
                contents.compression().name().toLowerCase(Locale.ROOT),
                contents.total().count(),
                contents.total().bytes(),
                contents.total().sha256(),
                additions);
    }

    public static Path pathFor(Path export) {
        return export.resolveSibling(export.getFileName() + SUFFIX);
    }

    /** The files that hold the records of an export to this path. */
    public List<Path> filesAt(Path export) {
        return stored().stream().map(file -> pathOf(file, export)).toList();
    }

    /** Fails unless the files are those that this manifest describes. */
    public void verify(Path export) {
        stored().forEach(file -> file.verify(pathOf(file, export)));
    }

    public long deadLetterCount() {
        return additions.deadLetters() == null ? 0 : additions.deadLetters().count();
    }

    public List<StoredFile> stored() {
        return additions.partitionBy() == null ? List.of(new StoredFile("", count, bytes, sha256)) : additions.files();
    }

    public static Path pathOf(StoredFile file, Path export) {
        return file.path().isEmpty() ? export : export.resolveSibling(file.path());
    }
}
