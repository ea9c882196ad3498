package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.table.Format;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.snapshot.SnapshotReader;
import java.nio.file.Path;
import java.time.Instant;

/** Notices about an export that may not give what was asked for. */
final class Cautions {
    private Cautions() {}

    static void onIdleRules(ExportSpec spec) {
        KeyRules rules = spec.rules;
        if (spec.selection.from() != null || spec.selection.to() != null || spec.partitionBy != null) {
            // The command reads those two times in the zone, and days begin in it.
            rules = new KeyRules(rules.decimalMark(), rules.timeFormat(), null, rules.invalid());
        }
        rules.remarkOnIdle(spec.fields.stream().map(ColumnKey::parse).toList(), true, spec.notices);
    }

    static void onDeadLetters(ExportSpec spec) {
        if (spec.deadLetters == null) {
            return;
        }
        boolean readsFields = spec.order == RecordOrder.FIELDS && spec.rules.invalid() == KeyRules.Invalid.ERROR;
        if (!spec.decodes() && !readsFields && (!spec.valuesOnly || spec.parquet)) {
            spec.notices.accept(ExportOption.DEAD_LETTERS + " has no effect, since no value can fail here. Pass "
                    + ExportOption.SCHEMA_REGISTRY + " or " + ExportOption.SCHEMA + ".");
        }
        String name = Texts.escape(spec.deadLetters.toString());
        if (Format.namesBinary(name)) {
            spec.notices.accept(name + " will hold JSON Lines, whatever its extension says. Name it .jsonl.");
        }
    }

    static void onTombstones(ExportSpec spec) {
        if (spec.keepTombstones && !spec.latestPerKey) {
            spec.notices.accept(ExportOption.KEEP_TOMBSTONES + " has no effect without " + ExportOption.LATEST_PER_KEY
                    + ", which alone drops them.");
        } else if (spec.keepTombstones && spec.valuesOnly) {
            spec.notices.accept("With " + ExportOption.VALUES_ONLY
                    + " a tombstone is a bare null, which does not tell what was deleted." + " Leave out "
                    + ExportOption.VALUES_ONLY + " to get its key.");
        } else if (spec.latestPerKey && !spec.keepTombstones && spec.selection.after() != null) {
            spec.notices.accept("This increment drops deletions, so a key that was deleted since the earlier export"
                    + " stays alive for its readers. Pass " + ExportOption.KEEP_TOMBSTONES + ".");
        }
    }

    /** An export's offsets also cover the records that its times have left out. */
    static void onTimesInChain(ExportSpec spec) {
        Manifest earlier = spec.selection.after();
        if (earlier != null && earlier.to() != null) {
            spec.notices.accept("The export of " + ExportOption.AFTER + " left out the records from "
                    + Instant.ofEpochMilli(earlier.to())
                    + " on (" + ExportOption.TO + "). Those that it had read by then are not in this increment either."
                    + " To have them all, start the chain with an export that has no " + ExportOption.TO + ".");
        }
        if (earlier != null && (spec.selection.from() != null || spec.selection.to() != null)) {
            spec.notices.accept("The records that " + ExportOption.FROM + " or " + ExportOption.TO
                    + " leaves out of this increment will be in no later one."
                    + " Leave those flags out to get every record once.");
        }
    }

    static void onName(Path output, ExportSpec spec) {
        String name = Texts.escape(output.toString());
        // Values alone may well be rows of CSV.
        if (!spec.parquet
                && (Format.namesBinary(name) || (!spec.valuesOnly && Format.of(name, Format.JSONL) != Format.JSONL))) {
            spec.notices.accept(name + " will hold " + (spec.valuesOnly ? "lines of text" : "JSON Lines")
                    + ", whatever its extension says. Name it .jsonl or .parquet.");
        }
    }

    /** The state as of a past time needs values that compaction is there to remove. */
    static void onPastState(SnapshotReader reader, ExportSpec spec) {
        if (!spec.latestPerKey || spec.selection.to() == null) {
            return;
        }
        ifCompacted(
                reader,
                spec,
                "this may not be the state as of " + ExportOption.TO
                        + ": a key that was written again later can be missing." + " Leave out " + ExportOption.TO
                        + ", or keep it within the topic's min.compaction.lag.ms of now.");
    }

    /** The time between a kill and the next call is time for the log cleaner. */
    static void onResuming(SnapshotReader reader, ExportSpec spec) {
        ifCompacted(
                reader,
                spec,
                "a record that had not been read yet is missing if a newer one has replaced it since"
                        + " the first call. None is if that was within the topic's min.compaction.lag.ms of now.");
    }

    private static void ifCompacted(SnapshotReader reader, ExportSpec spec, String consequence) {
        String policy = reader.cleanupPolicy();
        if (policy == null || policy.contains("compact")) {
            spec.notices.accept("Topic " + Texts.quote(spec.selection.topic())
                    + (policy == null ? " may be compacted (its cleanup.policy could not be read)" : " is compacted")
                    + ", so " + consequence);
        }
    }
}
