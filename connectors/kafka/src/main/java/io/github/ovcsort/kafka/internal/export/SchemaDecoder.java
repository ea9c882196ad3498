package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.kafka.internal.parquet.ParquetLimits;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.schema.DecodedValue;
import io.github.ovcsort.kafka.internal.schema.SchemaKeys;
import io.github.ovcsort.kafka.internal.schema.Schemas;
import io.github.ovcsort.kafka.internal.schema.ValueSchema;
import io.github.ovcsort.kafka.internal.value.KeyPath;
import org.jspecify.annotations.Nullable;

/** What is done with a value that has a schema, before it crosses the sort. All the tasks of one export share it. */
final class SchemaDecoder {
    private final Schemas schemas;
    private final @Nullable SchemaKeys keys;

    /** Null for JSON Lines, which hold any value. */
    private final @Nullable ParquetLimits parquet;

    SchemaDecoder(ExportSpec spec, Schemas schemas) {
        this.schemas = schemas;
        this.parquet = spec.parquet ? new ParquetLimits(spec.truncateToMicros) : null;
        this.keys = spec.order != RecordOrder.FIELDS
                ? null
                : new SchemaKeys(spec.fields.stream()
                        .map(ColumnKey::parse)
                        .map(key -> KeyPath.of(key.column(), key.type() == ColumnKey.ValueType.UNTYPED))
                        .toList());
    }

    /**
     * Replaces the record's value by its JSON. For Parquet it stays encoded, which is small and keeps its types, and is
     * only tried. An {@code UndecodableException} leaves the record as it was.
     *
     * @param withKeys a view that may be moved to a copy of the record
     * @return the record, or that copy, with the value that its keys are to be read from
     */
    PackedRecord decode(PackedRecord record, PackedRecord withKeys, ByteSink scratch) {
        DecodedValue value = schemas.decode(record);
        ValueSchema schema = value.schema();
        if (parquet != null) {
            parquet.check(schema.type(), schema.label(), value.typed());
        }
        if (keys != null) {
            scratch.setSize(0);
            keys.write(value, scratch);
            withKeys.moveTo(record.bytes, record.from, record.to).replaceValue(scratch.array(), scratch.size());
        }
        if (parquet == null) {
            scratch.setSize(0);
            value.writeJson(scratch);
            record.replaceValue(scratch.array(), scratch.size());
        }
        schemas.noteUse(schema);
        return keys == null ? record : withKeys;
    }

    /** Fails for what only all the values together can show. To be called before any is written. */
    void finish() {
        schemas.requireSomeSchema();
        if (keys != null) {
            keys.requireOneOrder(schemas.inUse(), parquet != null);
        }
    }
}
