package io.github.ovcsort.kafka.internal.value;

import io.github.ovcsort.kafka.internal.value.ValueType.Field;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The way from a decoded value to a field that it is ordered by.
 *
 * @param column a field's name or a JSON Pointer, as the user wrote it
 * @param untyped whether the user has left its type to the schema
 */
public record KeyPath(String column, List<String> steps, boolean untyped) {
    public static KeyPath of(String column, boolean untyped) {
        List<String> steps = column.startsWith("/")
                ? Stream.of(column.substring(1).split("/", -1))
                        .map(step -> step.replace("~1", "/").replace("~0", "~"))
                        .toList()
                : List.of(column);
        return new KeyPath(column, steps, untyped);
    }

    public boolean isPointer() {
        return column.startsWith("/");
    }

    /** The field that a step names: by its name, else by a former one, else, outside a pointer, in another letter case. */
    @Nullable
    Field fieldOf(ValueType record, int depth) {
        String step = steps.get(depth);
        return Stream.<Predicate<Field>>of(
                        field -> field.name().equals(step),
                        field -> field.aliases().contains(step),
                        field -> !isPointer() && field.name().equalsIgnoreCase(step))
                .flatMap(test -> record.fields.stream().filter(test))
                .findFirst()
                .orElse(null);
    }
}
