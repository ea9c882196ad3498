package io.github.ovcsort.kafka.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.files.internal.key.value.KeyRules.Invalid;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.record.RecordValue;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import org.jspecify.annotations.Nullable;

/** Decodes values by their schemas, and makes them fit for a line where they are to stand alone on one. One task uses it. */
public final class ValueRewriter {
    private final ExportSpec spec;
    private final @Nullable SchemaDecoder schemas;
    private final DeadLetters dead;
    private final RecordValue value;
    private final ByteSink json = new ByteSink();
    private final PackedRecord withKeys = new PackedRecord();

    /** Whether a value that has no fields to order by is a dead letter. Otherwise {@link FieldKeys} sees to it. */
    private final boolean needsJson;

    ValueRewriter(ExportSpec spec, @Nullable SchemaDecoder schemas, DeadLetters dead) {
        this.spec = spec;
        this.schemas = schemas;
        this.dead = dead;
        this.value = new RecordValue(spec.selection);
        this.needsJson = spec.deadLetters != null
                && spec.order == RecordOrder.FIELDS
                && spec.rules.invalid() == Invalid.ERROR
                && !spec.decodes();
    }

    /**
     * Gives the record the value that it is to cross the sort with, or marks it as a dead letter.
     *
     * @return the record with a value that fields can be read from. It is another only if the value has a schema.
     */
    PackedRecord rewrite(PackedRecord record) {
        if (!record.hasValue() || record.isDead()) {
            return record;
        }
        try {
            PackedRecord readable = schemas == null ? record : schemas.decode(record, withKeys, json);
            if (needsJson && !value.moveTo(record).isEmpty() && !(value.isUtf8() && value.isJson())) {
                throw new UndecodableException("the value is not JSON.");
            }
            if (spec.valuesOnly && !spec.parquet) {
                fitOnOneLine(record);
            }
            return readable;
        } catch (UndecodableException e) {
            dead.reject(record, e);
            return record;
        }
    }

    /** Line breaks go where that changes no meaning: one at the end of a text, and all between the tokens of JSON. */
    private void fitOnOneLine(PackedRecord record) {
        Span text = value.moveTo(record);
        int breaks = 0;
        boolean binary = !value.isUtf8();
        for (int i = text.from; i < text.to; i++) {
            int next = text.bytes[i] & 0xFF;
            if (next < ' ' && next != '\t') {
                breaks++;
                binary |= next != '\n' && next != '\r';
            }
        }
        if (binary) {
            throw unfitForLine("is binary, or has control characters");
        }
        if (breaks == 0 && text.from == record.valueFrom()) {
            return;
        }
        String lines = text.toString();
        int atEnd = lines.endsWith("\r\n") ? 2 : lines.endsWith("\n") ? 1 : 0;
        if (breaks > atEnd && !value.isJson()) {
            throw unfitForLine("has several lines and is not JSON");
        }
        byte[] line = lines.replace("\r", "").replace("\n", "").getBytes(UTF_8);
        record.replaceValue(line, line.length);
    }

    /** A dead letter has the value that the topic has, which the user's decoder has not left. */
    private RuntimeException unfitForLine(String reason) {
        String problem = "the value " + reason + ", so it cannot stand on a line of its own." + " Leave out "
                + ExportOption.VALUES_ONLY + ": the full format holds any bytes.";
        return spec.decoder == null
                ? new UndecodableException(problem)
                : new TopicException(value.place() + ": " + problem);
    }
}
