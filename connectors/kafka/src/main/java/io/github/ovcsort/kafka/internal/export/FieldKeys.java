package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.Keys;
import io.github.ovcsort.files.internal.key.RowKeys;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.value.KeyRules.Invalid;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Count;
import io.github.ovcsort.files.internal.scan.Findings.First;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.record.RecordValue;
import java.util.List;
import java.util.function.Consumer;

/** Makes key bytes of the fields of JSON values, on one thread. All that it remembers of them is in its findings. */
final class FieldKeys {
    /** The key bytes of fields start with a marker that lies between these. */
    private static final byte[] BEFORE_ALL = {0};

    private static final byte[] AFTER_ALL = {(byte) 0xFF};

    final Findings findings;

    private final Invalid invalid;
    private final Consumer<String> notices;
    private final RecordValue value;
    private final Keys keys;
    private final RowKeys fields;
    private final byte[] noFields;
    private final Count notJson;
    private final First firstNotJson;

    FieldKeys(ExportSpec spec, Consumer<String> notices, Findings findings) {
        List<ColumnKey> columns = spec.fields.stream().map(ColumnKey::parse).toList();
        this.findings = findings;
        this.invalid = spec.rules.invalid();
        this.notices = notices;
        this.value = new RecordValue(spec.selection);
        this.keys = new Keys(columns, spec.rules, notices, findings);
        this.fields = keys.ofJson(() -> value.span, value.text);
        // Made apart, or a topic of tombstones would count as one in which no value has the fields.
        this.noFields = new Keys(columns, spec.rules, notices, new Findings())
                .ofJson(() -> new Span().set("null"), value.text)
                .key();
        this.notJson = findings.count();
        this.firstNotJson = findings.first();
    }

    byte[] keyOf(PackedRecord record) {
        if (value.moveTo(record).isEmpty()) {
            return noFields;
        }
        if (!value.isUtf8()) {
            return notJson(value.place() + ": the value is binary, not JSON. Decode it with "
                    + ExportOption.SCHEMA_REGISTRY + ", " + ExportOption.SCHEMA
                    + " or the library's decoder(), or order by timestamp or key.");
        }
        try {
            return fields.key();
        } catch (FileException e) {
            value.moveTo(record);
            if (value.isJson()) {
                throw new TopicException(Wording.of(e));
            }
            return notJson(Wording.of(e));
        }
    }

    private byte[] notJson(String problem) {
        if (invalid == Invalid.ERROR) {
            throw new TopicException(
                    problem + " To put such records at the end, pass " + OptionName.INVALID_LAST + ".");
        }
        notJson.value++;
        if (firstNotJson.isNew()) {
            firstNotJson.see(value.place());
        }
        return invalid == Invalid.FIRST ? BEFORE_ALL : AFTER_ALL;
    }

    /** Gives the notices that are due, and fails if no value had some field. */
    void finish() {
        try {
            keys.finish();
        } catch (FileException e) {
            throw new TopicException(Wording.of(e));
        }
        if (notJson.value > 0) {
            notices.accept(firstNotJson.get() + ": the value is not JSON. "
                    + Sizes.count(notJson.value, "such record is", "such records are") + " placed "
                    + (invalid == Invalid.FIRST ? "first." : "last."));
        }
    }
}
