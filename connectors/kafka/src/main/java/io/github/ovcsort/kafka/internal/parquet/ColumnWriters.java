package io.github.ovcsort.kafka.internal.parquet;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.kafka.internal.value.ValueType;
import io.github.ovcsort.kafka.internal.value.ValueType.Field;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.jspecify.annotations.Nullable;

/** Makes what writes the values of one type into the columns that have absorbed it. */
final class ColumnWriters {
    @FunctionalInterface
    interface Writer {
        void write(Object value, RecordConsumer out);
    }

    private static final Writer NOTHING = (value, out) -> {};

    /** One column of a group, with the index of its value in a record, or -1 and the value for every record. */
    private record Slot(String name, int source, @Nullable Object fallback, Writer writer) {}

    private final RowOrder order;
    private final boolean truncateToMicros;

    ColumnWriters(RowOrder order, boolean truncateToMicros) {
        this.order = order;
        this.truncateToMicros = truncateToMicros;
    }

    /** Writes a record's fields, without a group around them. */
    Writer fields(Column group, ValueType type) {
        Slot[] slots = group.children.stream().map(child -> slotOf(child, type)).toArray(Slot[]::new);
        return (record, out) -> {
            @Nullable Object[] values = (Object[]) record;
            for (int i = 0; i < slots.length; i++) {
                Slot slot = slots[i];
                writeField(slot.name, i, slot.source < 0 ? slot.fallback : values[slot.source], slot.writer, out);
            }
        };
    }

    private Slot slotOf(Column column, ValueType record) {
        for (int i = 0; i < record.fields.size(); i++) {
            if (column.holds(record.fields.get(i))) {
                return new Slot(column.name, i, null, of(column, record.typeOf(i)));
            }
        }
        Field field = column.field;
        Object fallback = field == null ? null : field.fallback().get();
        return new Slot(
                column.name, -1, fallback, field == null || fallback == null ? NOTHING : of(column, field.type()));
    }

    private static void writeField(String name, int index, @Nullable Object value, Writer writer, RecordConsumer out) {
        if (value != null) {
            out.startField(name, index);
            writer.write(value, out);
            out.endField(name, index);
        }
    }

    private Writer of(Column column, ValueType type) {
        if (type.kind == Kind.NULL) {
            return NOTHING;
        }
        return switch (column.isStoredAsJson() ? Kind.JSON : column.kind) {
            case RECORD -> group(fields(column, type));
            case UNION -> {
                Writer branches = group(fields(column, Column.asUnion(type)));
                yield type.kind == Kind.UNION ? branches : (value, out) -> branches.write(new Object[] {value}, out);
            }
            case LIST -> {
                Writer element = of(column.children.get(0), type.typeOf(0));
                yield repeated(
                        ColumnTypes.LIST,
                        list -> (List<?>) list,
                        (each, out) -> writeField("element", 0, each, element, out));
            }
            case MAP -> map(of(column.children.get(0), type.typeOf(0)), of(column.children.get(1), type.typeOf(1)));
            default -> {
                UnaryOperator<Object> store = order.watching(column, StoredValues.of(column, type, truncateToMicros));
                yield (value, out) -> add(store.apply(value), out);
            }
        };
    }

    private static void add(Object stored, RecordConsumer out) {
        if (stored instanceof Binary bytes) {
            out.addBinary(bytes);
        } else if (stored instanceof Long number) {
            out.addLong(number);
        } else if (stored instanceof Integer number) {
            out.addInteger(number);
        } else if (stored instanceof Double number) {
            out.addDouble(number);
        } else if (stored instanceof Float number) {
            out.addFloat(number);
        } else {
            out.addBoolean((Boolean) stored);
        }
    }

    private static Writer map(Writer keys, Writer values) {
        return repeated(ColumnTypes.ENTRIES, map -> ((Map<?, ?>) map).entrySet(), (each, out) -> {
            Map.Entry<?, ?> entry = (Map.Entry<?, ?>) requireNonNull(each);
            writeField("key", 0, entry.getKey(), keys, out);
            writeField("value", 1, entry.getValue(), values, out);
        });
    }

    private static Writer group(Writer fields) {
        return (value, out) -> {
            out.startGroup();
            fields.write(value, out);
            out.endGroup();
        };
    }

    private static Writer repeated(
            String name,
            Function<Object, Collection<?>> elementsOf,
            BiConsumer<@Nullable Object, RecordConsumer> element) {
        return group((value, out) -> {
            Collection<?> elements = elementsOf.apply(value);
            if (!elements.isEmpty()) {
                out.startField(name, 0);
                for (Object each : elements) {
                    out.startGroup();
                    element.accept(each, out);
                    out.endGroup();
                }
                out.endField(name, 0);
            }
        });
    }
}
