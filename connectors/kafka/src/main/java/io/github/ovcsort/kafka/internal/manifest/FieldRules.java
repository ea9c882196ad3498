package io.github.ovcsort.kafka.internal.manifest;

import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.key.value.KeyRules.DecimalMark;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How an export's fields were read, in the manifest's words. */
public record FieldRules(
        @Nullable String decimalMark,
        @Nullable String timeFormat,
        @Nullable String zone,
        @Nullable String invalid) {
    /** For an export that is not ordered by fields. */
    public static final FieldRules NONE = new FieldRules(null, null, null, null);

    public static FieldRules of(KeyRules rules) {
        return new FieldRules(
                rules.decimalMark() == DecimalMark.UNSTATED
                        ? null
                        : rules.decimalMark().name().toLowerCase(Locale.ROOT),
                rules.timeFormat() == null ? null : rules.timeFormat().toString(),
                Objects.toString(rules.zone(), "UTC"),
                rules.invalid().name().toLowerCase(Locale.ROOT));
    }
}
