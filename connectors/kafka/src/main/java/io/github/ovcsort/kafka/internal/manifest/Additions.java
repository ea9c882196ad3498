package io.github.ovcsort.kafka.internal.manifest;

import io.github.ovcsort.kafka.internal.export.ExportSpec;
import io.github.ovcsort.kafka.internal.publish.Periods;
import io.github.ovcsort.kafka.internal.publish.Target;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What version 2 adds to a manifest. A reader of version 1 would misread an export that has any of it.
 *
 * @param increment whether the export goes on from an earlier one
 * @param fileFormat {@code jsonl} or {@code parquet}
 * @param partitionBy {@code day} or {@code hour}, or null for an export to one file, which has no list of files
 * @param deadLetters null if the export takes none
 */
public record Additions(
        boolean increment,
        boolean keepTombstones,
        String fileFormat,
        @Nullable StoredFile deadLetters,
        @Nullable String partitionBy,
        @Nullable String partitionZone,
        List<StoredFile> files) {

    /** What holds for every export of version 1. */
    static final Additions NONE = new Additions(false, false, "jsonl", null, null, null, List.of());

    static Additions of(ExportSpec spec, Target.Contents contents) {
        Periods periods = Periods.of(spec);
        return new Additions(
                spec.selection.after() != null,
                spec.latestPerKey && spec.keepTombstones,
                spec.parquet ? "parquet" : NONE.fileFormat,
                contents.deadLetters(),
                periods == null ? null : periods.unitName(),
                periods == null ? null : periods.zone().getId(),
                contents.parts());
    }

    /** The earliest version that can describe the export, so that earlier releases open all that they can. */
    int version() {
        return equals(NONE) ? 1 : 2;
    }
}
