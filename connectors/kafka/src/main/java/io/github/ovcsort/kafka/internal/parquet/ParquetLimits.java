package io.github.ovcsort.kafka.internal.parquet;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.kafka.internal.value.ValueType;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Tries values against the columns that their own type would get, before the sort, while a value that does not fit can
 * still become a dead letter. Any thread may use it.
 */
public final class ParquetLimits {
    private final boolean truncateToMicros;
    private final Map<ValueType, Consumer<Object>> checks = new ConcurrentHashMap<>();

    public ParquetLimits(boolean truncateToMicros) {
        this.truncateToMicros = truncateToMicros;
    }

    /** Throws an {@code UndecodableException} unless the columns can hold the value. */
    public void check(ValueType type, String label, @Nullable Object value) {
        Consumer<Object> check = checks.get(type);
        if (check == null) {
            Column column = new Column("");
            column.absorb(type, label);
            check = checkOf(column, type);
            checks.put(type, check);
        }
        run(check, value);
    }

    private static void run(Consumer<Object> check, @Nullable Object value) {
        if (value != null) {
            check.accept(value);
        }
    }

    private Consumer<Object> checkOf(Column column, ValueType type) {
        if (StoredValues.canFail(column)) {
            UnaryOperator<Object> store = StoredValues.of(column, type, truncateToMicros);
            return value -> requireNonNull(store.apply(value));
        }
        Consumer<Object> all = value -> {};
        for (int i = 0; i < column.children.size(); i++) {
            Column part = column.children.get(i);
            if (part.leaves().anyMatch(StoredValues::canFail)) {
                all = all.andThen(within(column.kind, i, checkOf(part, type.typeOf(i))));
            }
        }
        return all;
    }

    private static Consumer<Object> within(Kind group, int index, Consumer<Object> part) {
        return switch (group) {
            case LIST -> list -> runAll(part, (Collection<?>) list);
            case MAP -> map -> runAll(part, index == 0 ? ((Map<?, ?>) map).keySet() : ((Map<?, ?>) map).values());
            default -> fields -> run(part, ((Object[]) fields)[index]);
        };
    }

    private static void runAll(Consumer<Object> check, Collection<?> values) {
        values.forEach(value -> run(check, value));
    }
}
