package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import java.nio.file.Path;

/** Notices about options that have no effect, and names that mislead. */
final class Remarks {
    private Remarks() {}

    static void onIdleOptions(ExportSpec spec) {
        onIdleRules(spec);
        onDeadLetters(spec);
        if (spec.keepTombstones && !spec.latestPerKey) {
            spec.notices.accept(ExportOption.KEEP_TOMBSTONES + " has no effect without " + ExportOption.LATEST_PER_KEY
                    + ", which alone drops them.");
        }
    }

    private static void onIdleRules(ExportSpec spec) {
        KeyRules rules = spec.rules;
        if (spec.selection.from() != null || spec.selection.to() != null || spec.partitionBy != null) {
            // The command reads those two times in the zone, and days begin in it.
            rules = new KeyRules(rules.decimalMark(), rules.timeFormat(), null, rules.invalid());
        }
        rules.remarkOnIdle(spec.fields.stream().map(ColumnKey::parse).toList(), true, spec.notices);
    }

    private static void onDeadLetters(ExportSpec spec) {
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

    static void onName(Path output, ExportSpec spec) {
        String name = Texts.escape(output.toString());
        // Values alone may well be rows of CSV.
        if (!spec.parquet
                && (Format.namesBinary(name) || (!spec.valuesOnly && Format.of(name, Format.JSONL) != Format.JSONL))) {
            spec.notices.accept(name + " will hold " + (spec.valuesOnly ? "lines of text" : "JSON Lines")
                    + ", whatever its extension says. Name it .jsonl or .parquet.");
        }
    }
}
