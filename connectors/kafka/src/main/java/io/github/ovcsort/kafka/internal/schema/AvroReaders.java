package io.github.ovcsort.kafka.internal.schema;

import io.github.ovcsort.kafka.internal.value.ValueType;
import io.github.ovcsort.kafka.internal.value.ValueType.Field;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes a type and a reader of each part of an Avro schema. Avro's own datum reader is not used, because it allocates
 * whatever a damaged value claims, and loads the classes that a schema names.
 */
final class AvroReaders {
    /** Each big-decimal has a scale of its own, while a column has one for all. */
    private static final int BIG_DECIMAL_SCALE = 18;

    @FunctionalInterface
    interface Read<T extends @Nullable Object> {
        T from(AvroInput in) throws IOException;
    }

    record Reader(ValueType type, Read<? extends @Nullable Object> read) {
        Reader(Kind kind, Read<? extends @Nullable Object> read) {
            this(ValueType.of(kind), read);
        }
    }

    @SuppressWarnings("NullAway") // It does not see that a Read may give null.
    private static final Reader NULL_READER = new Reader(Kind.NULL, in -> null);

    private final Map<String, Reader> records = new HashMap<>();

    Reader of(Schema schema) {
        Reader logical = schema.getLogicalType() == null ? null : logical(schema, schema.getLogicalType());
        return logical != null ? logical : plain(schema);
    }

    private Reader plain(Schema schema) {
        return switch (schema.getType()) {
            case NULL -> NULL_READER;
            case BOOLEAN -> new Reader(Kind.BOOLEAN, in -> in.decoder.readBoolean());
            case INT -> new Reader(Kind.INT, in -> in.decoder.readInt());
            case LONG -> new Reader(Kind.LONG, in -> in.decoder.readLong());
            case FLOAT -> new Reader(Kind.FLOAT, in -> in.decoder.readFloat());
            case DOUBLE -> new Reader(Kind.DOUBLE, in -> in.decoder.readDouble());
            case STRING -> new Reader(Kind.TEXT, AvroInput::readText);
            case BYTES, FIXED -> new Reader(Kind.BYTES, bytes(schema));
            case ENUM -> {
                List<String> symbols = schema.getEnumSymbols();
                yield new Reader(Kind.TEXT, in -> symbols.get(in.readIndex(symbols.size())));
            }
            case ARRAY -> list(of(schema.getElementType()));
            case MAP -> map(of(schema.getValueType()));
            case UNION -> union(schema.getTypes());
            case RECORD ->
                records.containsKey(schema.getFullName()) ? records.get(schema.getFullName()) : record(schema);
        };
    }

    private static Read<byte[]> bytes(Schema schema) {
        return schema.getType() == Schema.Type.FIXED ? in -> in.readFixed(schema.getFixedSize()) : AvroInput::readBytes;
    }

    /** Null for a logical type that is read as the type beneath it. */
    private static @Nullable Reader logical(Schema schema, LogicalType logical) {
        if (logical instanceof LogicalTypes.Decimal decimal && decimal.getPrecision() <= ValueType.MOST_DIGITS) {
            return decimal(bytes(schema), decimal.getPrecision(), decimal.getScale());
        }
        return switch (logical.getName()) {
            case "big-decimal" ->
                new Reader(ValueType.of(Kind.DECIMAL, ValueType.MOST_DIGITS, BIG_DECIMAL_SCALE), in -> {
                    byte[] bytes = in.readBytes();
                    AvroInput parts = new AvroInput(bytes, 0, bytes.length);
                    return ValueType.decimal(new BigInteger(parts.readBytes()), parts.decoder.readInt());
                });
            case "date" -> new Reader(Kind.DATE, in -> LocalDate.ofEpochDay(in.decoder.readInt()));
            case "time-millis" -> time(1_000_000);
            case "time-micros" -> time(1_000);
            case "timestamp-millis" -> timestamp(Kind.TIMESTAMP, 3, ChronoUnit.MILLIS);
            case "timestamp-micros" -> timestamp(Kind.TIMESTAMP, 6, ChronoUnit.MICROS);
            case "timestamp-nanos" -> timestamp(Kind.TIMESTAMP, 9, ChronoUnit.NANOS);
            case "local-timestamp-millis" -> timestamp(Kind.LOCAL_TIMESTAMP, 3, ChronoUnit.MILLIS);
            case "local-timestamp-micros" -> timestamp(Kind.LOCAL_TIMESTAMP, 6, ChronoUnit.MICROS);
            case "local-timestamp-nanos" -> timestamp(Kind.LOCAL_TIMESTAMP, 9, ChronoUnit.NANOS);
            default -> null;
        };
    }

    private static Reader time(long nanosPerUnit) {
        return new Reader(
                Kind.TIME, in -> LocalTime.ofNanoOfDay(Math.multiplyExact(in.decoder.readLong(), nanosPerUnit)));
    }

    private static Reader timestamp(Kind kind, int digits, ChronoUnit unit) {
        return new Reader(ValueType.of(kind, 0, digits), in -> Instant.EPOCH.plus(in.decoder.readLong(), unit));
    }

    private static Reader decimal(Read<byte[]> bytes, int precision, int scale) {
        BigInteger tooLarge = BigInteger.TEN.pow(precision);
        return new Reader(ValueType.of(Kind.DECIMAL, precision, scale), in -> {
            BigInteger unscaled = new BigInteger(bytes.from(in));
            if (unscaled.abs().compareTo(tooLarge) >= 0) {
                throw new IOException("a decimal in it has over " + precision + " digits");
            }
            return new BigDecimal(unscaled, scale);
        });
    }

    private static Reader list(Reader element) {
        return new Reader(ValueType.list(element.type), in -> {
            List<@Nullable Object> list = new ArrayList<>();
            for (long count = in.decoder.readArrayStart(); count != 0; count = in.decoder.arrayNext()) {
                for (in.expect(count); count > 0; count--) {
                    list.add(element.read.from(in));
                }
            }
            return list;
        });
    }

    private static Reader map(Reader value) {
        return new Reader(ValueType.map(ValueType.of(Kind.TEXT), value.type), in -> {
            Map<String, @Nullable Object> map = new LinkedHashMap<>();
            for (long count = in.decoder.readMapStart(); count != 0; count = in.decoder.mapNext()) {
                for (in.expect(count); count > 0; count--) {
                    map.put(in.readText(), value.read.from(in));
                }
            }
            return map;
        });
    }

    /** A union of one type with null is that type. */
    private Reader union(List<Schema> schemas) {
        List<Reader> branches = schemas.stream().map(this::of).toList();
        ValueType union = ValueType.of(Kind.UNION);
        int[] slots = new int[branches.size()];
        for (int i = 0; i < slots.length; i++) {
            slots[i] = union.fields.size();
            ValueType type = branches.get(i).type;
            if (type.kind != Kind.NULL) {
                // Strings and enums are all text, and two records may differ in their namespace alone.
                boolean taken =
                        union.fields.stream().anyMatch(field -> field.name().equals(type.name()));
                union.with(taken ? type.name() + "_" + i : type.name(), type);
            }
        }
        int width = union.fields.size();
        ValueType type = width > 1 ? union : width == 1 ? union.typeOf(0) : ValueType.of(Kind.NULL);
        return new Reader(type, in -> {
            int branch = in.readIndex(slots.length);
            Object value = branches.get(branch).read.from(in);
            if (width < 2 || value == null) {
                return value;
            }
            Object[] chosen = new Object[width];
            chosen[slots[branch]] = value;
            return chosen;
        });
    }

    private Reader record(Schema schema) {
        ValueType type = ValueType.record(Stream.concat(Stream.of(schema.getName()), schema.getAliases().stream())
                .map(name -> name.substring(name.lastIndexOf('.') + 1))
                .toList());
        Reader[] fields = new Reader[schema.getFields().size()];
        Reader record = new Reader(type, in -> {
            in.expect(fields.length);
            in.enterRecord();
            @Nullable Object[] values = new Object[fields.length];
            for (int i = 0; i < fields.length; i++) {
                values[i] = fields[i].read.from(in);
            }
            in.leaveRecord();
            return values;
        });
        records.put(schema.getFullName(), record);
        for (Schema.Field field : schema.getFields()) {
            Reader reader = of(field.schema());
            fields[field.pos()] = reader;
            List<String> aliases = field.aliases().stream()
                    .filter(alias -> schema.getField(alias) == null)
                    .toList();
            type.fields.add(new Field(field.name(), aliases, reader.type, () -> defaultOf(field, reader)));
        }
        return record;
    }

    /** Null too if the default is not of the field's type, as registries have long allowed. */
    private static @Nullable Object defaultOf(Schema.Field field, Reader reader) {
        if (!field.hasDefaultValue()) {
            return null;
        }
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            new GenericDatumWriter<>(field.schema())
                    .write(
                            GenericData.get().getDefaultValue(field),
                            EncoderFactory.get().directBinaryEncoder(bytes, null));
            return reader.read.from(new AvroInput(bytes.toByteArray(), 0, bytes.size()));
        } catch (IOException | RuntimeException invalid) {
            return null;
        }
    }
}
