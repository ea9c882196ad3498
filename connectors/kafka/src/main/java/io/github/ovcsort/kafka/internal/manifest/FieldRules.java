package io.github.ovcsort.kafka.internal.manifest;

import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.key.value.KeyRules.DecimalMark;
import io.github.ovcsort.kafka.internal.export.ExportSpec;
import io.github.ovcsort.kafka.internal.export.RecordOrder;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How an export's fields were read, in the manifest's words. All are null unless the order is by fields. */
record FieldRules(
        @Nullable String decimalMark,
        @Nullable String timeFormat,
        @Nullable String zone,
        @Nullable String invalid) {

    static FieldRules of(ExportSpec spec) {
        if (spec.order != RecordOrder.FIELDS) {
            return new FieldRules(null, null, null, null);
        }
        KeyRules rules = spec.rules;
        return new FieldRules(
                rules.decimalMark() == DecimalMark.UNSTATED
                        ? null
                        : rules.decimalMark().name().toLowerCase(Locale.ROOT),
                rules.timeFormat() == null ? null : rules.timeFormat().toString(),
                Objects.toString(rules.zone(), "UTC"),
                rules.invalid().name().toLowerCase(Locale.ROOT));
    }
}
