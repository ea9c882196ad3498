package io.github.ovcsort.kafka.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.util.Native;
import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.export.ExportSpec;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.publish.ExportFile;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.record.RecordBuffer;
import io.github.ovcsort.kafka.internal.schema.Schemas;
import io.github.ovcsort.kafka.internal.schema.ValueSchema;
import io.github.ovcsort.kafka.internal.value.ValueType;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes Parquet's rows of an export's records. The thread that writes the export uses it, once all have been read. */
public final class ParquetRows {
    private static final int MILLIS = 3;

    private final ExportSpec spec;
    private final @Nullable Schemas schemas;
    private final long memory;
    private final ParquetSchema columns;
    private final PackedRecord record = new PackedRecord();

    /** The type of a row by that of its value. */
    private final Map<ValueType, ValueType> rowTypes = new HashMap<>();

    /** The type of the values if they have no schema. */
    private final ValueType plain;

    /** The type of a tombstone's row. */
    private @Nullable ValueType withoutValue;

    public ParquetRows(ExportSpec spec, @Nullable Schemas schemas, long memory) {
        requireLibraries();
        this.spec = spec;
        this.schemas = schemas;
        this.memory = memory;
        this.columns = new ParquetSchema(spec.notices);
        this.plain = ValueType.of(spec.decoder == null ? Kind.BYTES : Kind.TEXT);
    }

    private static void requireLibraries() {
        try {
            Class.forName("org.apache.parquet.hadoop.ParquetFileWriter", false, ParquetRows.class.getClassLoader());
            Native.load();
        } catch (ClassNotFoundException | NoClassDefFoundError e) {
            throw new FileException(
                    "Parquet needs the library org.apache.parquet:parquet-hadoop, with its zstd-jni. Add it to the"
                            + " dependencies. Hadoop itself is not needed.",
                    e);
        } catch (LinkageError e) {
            throw new FileException("Cannot write Parquet: " + IoErrors.nativeCode("zstd") + ".", e);
        }
    }

    /** Where no value has named a schema, a row has no column for it: any type would clash with those of other days. */
    private ValueType settleColumns() {
        if (schemas == null) {
            addRowOf(plain, "the topic");
        } else {
            schemas.inUse().forEach(schema -> addRowOf(schema.type(), schema.label()));
        }
        if (spec.partitionBy != null && rowTypes.keySet().stream().anyMatch(this::hasPartitionsName)) {
            spec.notices.accept("The values have a field named as the directories are, \"dt\", and readers will show"
                    + " the directory's time in its place. Leave out " + ExportOption.VALUES_ONLY + " to get both.");
        }
        if (spec.valuesOnly && !rowTypes.isEmpty()) {
            return rowTypes.values().iterator().next();
        }
        ValueType row = rowOf(spec.valuesOnly ? ValueType.of(Kind.NULL) : null);
        columns.add(row, "a tombstone");
        return row;
    }

    private boolean hasPartitionsName(ValueType value) {
        return isRow(value)
                && value.fields.stream().anyMatch(field -> field.name().equalsIgnoreCase("dt"));
    }

    private void addRowOf(ValueType value, String label) {
        columns.add(rowTypes.computeIfAbsent(value, type -> isRow(type) ? type : rowOf(type)), label);
    }

    /** Whether such a value's fields are the row's. */
    private boolean isRow(ValueType value) {
        return spec.valuesOnly && value.kind == Kind.RECORD && !value.fields.isEmpty();
    }

    private ValueType rowOf(@Nullable ValueType value) {
        ValueType row = ValueType.record(List.of("row"));
        if (spec.valuesOnly) {
            return row.with("value", requireNonNull(value));
        }
        row.with("topic", ValueType.of(Kind.TEXT))
                .with("partition", ValueType.of(Kind.INT))
                .with("offset", ValueType.of(Kind.LONG))
                .with("timestamp", ValueType.of(Kind.TIMESTAMP, 0, MILLIS))
                .with("key", ValueType.of(Kind.BYTES));
        ValueType header = ValueType.record(List.of("header"))
                .with("name", ValueType.of(Kind.TEXT))
                .with("value", ValueType.of(Kind.BYTES));
        return (value == null ? row : row.with("value", value)).with("headers", ValueType.list(header));
    }

    public ExportFile.Encoder open(Output output) {
        if (withoutValue == null) {
            withoutValue = settleColumns();
        }
        ParquetFile file = new ParquetFile(columns, output, memory);
        return new ExportFile.Encoder() {
            @Override
            public void write(RecordBuffer records) {
                for (long left = records.count; left > 0; left--) {
                    records.read(record);
                    writeRecord(file);
                }
            }

            @Override
            public void finish() {
                file.finish();
            }
        };
    }

    private void writeRecord(ParquetFile file) {
        if (!record.hasValue()) {
            file.write(requireNonNull(withoutValue), spec.valuesOnly ? null : fields(false, null), record.length());
            return;
        }
        ValueType type = plain;
        Object value;
        if (schemas != null) {
            ByteBuffer framed = record.valueBuffer();
            ValueSchema schema = schemas.schemaOf(framed);
            type = schema.type();
            value = schema.decode(record.bytes, framed.position(), framed.limit());
        } else {
            value = plain.kind == Kind.TEXT ? textOf(record.valueAt()) : bytesOf(record.valueAt());
        }
        Object row = isRow(type) ? value : spec.valuesOnly ? new Object[] {value} : fields(true, value);
        try {
            file.write(requireNonNull(rowTypes.get(type)), row, record.length());
        } catch (ArithmeticException e) {
            throw new TopicException(spec.selection.place(record.partition(), record.offset())
                    + ": a time in the value is too far off for the unit of its column. Export to JSON Lines instead.");
        }
    }

    private @Nullable Object[] fields(boolean hasValue, @Nullable Object value) {
        List<Object> headers = new ArrayList<>();
        for (int name = record.valueTo(); name < record.to; name = record.endOf(record.endOf(name))) {
            headers.add(new Object[] {textOf(name), bytesOf(record.endOf(name))});
        }
        Instant time = record.timestamp() < 0 ? null : Instant.ofEpochMilli(record.timestamp());
        String topic = spec.selection.topic();
        byte[] key = bytesOf(record.keyAt());
        return hasValue
                ? new Object[] {topic, record.partition(), record.offset(), time, key, value, headers}
                : new Object[] {topic, record.partition(), record.offset(), time, key, headers};
    }

    private byte @Nullable [] bytesOf(int part) {
        return record.isNull(part) ? null : record.copyOf(part);
    }

    private String textOf(int part) {
        return new String(record.copyOf(part), UTF_8);
    }
}
