package io.github.ovcsort.kafka.internal.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.util.Native;
import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.parquet.ParquetFile;
import io.github.ovcsort.kafka.internal.parquet.ParquetSchema;
import io.github.ovcsort.kafka.internal.parquet.ParquetSchema.Version;
import io.github.ovcsort.kafka.internal.parquet.SortedBy;
import io.github.ovcsort.kafka.internal.publish.ExportFile;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.record.RecordBuffer;
import io.github.ovcsort.kafka.internal.schema.DecodedValue;
import io.github.ovcsort.kafka.internal.schema.Schemas;
import io.github.ovcsort.kafka.internal.value.KeyPath;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import io.github.ovcsort.kafka.internal.value.ValueType;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes Parquet's rows of an export's records. The thread that writes the export uses it, once all have been read. */
final class ParquetRows {
    private static final int MILLIS = 3;

    /** Parquet needs a column, also where no value has named a schema. This one clashes with none of other days. */
    private static final String PLACEHOLDER = "_empty";

    private final ExportSpec spec;
    private final @Nullable Schemas schemas;
    private final long memory;
    private final @Nullable String chain;
    private final PackedRecord record = new PackedRecord();

    /** The type of a row by that of its value. */
    private final Map<ValueType, ValueType> rowTypes = new HashMap<>();

    /** The type of the values if they have no schema. */
    private final ValueType plain;

    /** The type of a tombstone's row. */
    private final ValueType withoutValue;

    /** Null until all values have been seen. */
    private @Nullable ParquetSchema columns;

    ParquetRows(ExportSpec spec, @Nullable Schemas schemas, long memory) {
        requireLibraries();
        this.spec = spec;
        this.schemas = schemas;
        this.memory = memory;
        this.chain = spec.earlierColumns();
        this.withoutValue = spec.valuesOnly ? newRow().with(PLACEHOLDER, ValueType.of(Kind.NULL)) : rowOf(null);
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

    /** The columns of the chain with this export, for its manifest. Null while it has had no more than a placeholder. */
    @Nullable
    String chainColumns() {
        ParquetSchema settled = columns();
        return rowTypes.isEmpty() && spec.valuesOnly ? chain : settled.toChain();
    }

    private ParquetSchema columns() {
        if (columns == null) {
            columns = settleColumns();
        }
        return columns;
    }

    /** Where no value has named a schema, a row has no column for it: any type would clash with those of other days. */
    private ParquetSchema settleColumns() {
        List<Version> versions = new ArrayList<>();
        if (schemas == null) {
            versions.add(versionOf(plain, "the topic"));
        } else {
            schemas.inUse().forEach(schema -> versions.add(versionOf(schema.type(), schema.label())));
        }
        if (versions.isEmpty() && (chain == null || !spec.valuesOnly)) {
            versions.add(new Version(withoutValue, "a tombstone"));
        }
        Manifest earlier = spec.selection.after();
        if (chain == null
                && earlier != null
                && earlier.version() < 3
                && earlier.arrangement().isParquet()) {
            spec.notices.accept("The manifest of " + ExportOption.AFTER + " has version " + earlier.version()
                    + ", which lists no columns. So it could not be checked whether this increment's have the names"
                    + " and types of the earlier files. Later increments keep this one's.");
        }
        ParquetSchema settled = new ParquetSchema(chain, versions, sortedBy(), spec.truncateToMicros);
        if (spec.partitionBy != null && settled.hasColumn("dt")) {
            throw new TopicException("The values have a field named as the directories are, \"dt\", and readers would"
                    + " show the directory's time in its place. Leave out " + ExportOption.VALUES_ONLY + " or "
                    + ExportOption.PARTITION_BY + ".");
        }
        return settled;
    }

    private Version versionOf(ValueType value, String label) {
        return new Version(rowTypes.computeIfAbsent(value, type -> isRow(type) ? type : rowOf(type)), label);
    }

    /** The columns that the export's order names. Whether the rows follow them is seen as they are written. */
    private List<SortedBy> sortedBy() {
        if (spec.valuesOnly && spec.order != RecordOrder.FIELDS) {
            return List.of();
        }
        List<SortedBy> keys = new ArrayList<>();
        switch (spec.order) {
            // A record without a time is sorted as -1, and stored as null.
            case TIMESTAMP -> keys.add(new SortedBy(List.of("timestamp"), false, true));
            case FIELDS -> spec.fields.forEach(field -> keys.add(sortedBy(ColumnKey.parse(field))));
            default -> keys.add(SortedBy.column("key"));
        }
        if (!spec.valuesOnly) {
            keys.addAll(List.of(SortedBy.column("partition"), SortedBy.column("offset")));
        }
        return keys;
    }

    private SortedBy sortedBy(ColumnKey key) {
        List<String> path = new ArrayList<>(spec.valuesOnly ? List.of() : List.of("value"));
        path.addAll(KeyPath.of(key.column(), true).steps());
        return new SortedBy(path, key.descending(), key.nullsFirst());
    }

    /** Whether such a value's fields are the row's. */
    private boolean isRow(ValueType value) {
        return spec.valuesOnly && value.kind == Kind.RECORD && !value.fields.isEmpty();
    }

    private static ValueType newRow() {
        return ValueType.record(List.of("row"));
    }

    private ValueType rowOf(@Nullable ValueType value) {
        ValueType row = newRow();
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

    ExportFile.Encoder open(Output output) {
        ParquetFile file = new ParquetFile(columns(), output, memory);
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
            file.write(withoutValue, spec.valuesOnly ? null : fields(false, null), record.length());
            return;
        }
        ValueType type = plain;
        Object value;
        if (schemas != null) {
            DecodedValue decoded = schemas.decode(record);
            type = decoded.schema().type();
            value = decoded.typed();
        } else {
            value = plain.kind == Kind.TEXT ? textOf(record.valueAt()) : bytesOf(record.valueAt());
        }
        Object row = isRow(type) ? value : spec.valuesOnly ? new Object[] {value} : fields(true, value);
        try {
            file.write(requireNonNull(rowTypes.get(type)), row, record.length());
        } catch (UndecodableException e) {
            // It has fitted the columns of its own version, so the fault is not the record's.
            throw new TopicException(spec.selection.place(record.partition(), record.offset()) + ": " + Wording.of(e)
                    + " That type comes from "
                    + (chain == null ? "another version of the schema. " : "the chain's earlier files. ")
                    + ParquetSchema.remedy(chain != null));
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
