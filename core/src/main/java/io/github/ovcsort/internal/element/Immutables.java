package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.codec.value.Access;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Tells the elements that cannot change once they exist, and what they weigh. */
final class Immutables {
    static final long CAN_CHANGE = -1;

    private static final int OBJECT_BYTES = 32;
    private static final int MAX_DEPTH = 8;

    private static final Set<Class<?>> BOXES = Set.of(
            Boolean.class,
            Character.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class,
            UUID.class);

    /** A record's fields that are not primitive, or null for any other class and for a record that is closed to us. */
    private static final ClassValue<Field @Nullable []> FIELDS = Access.perClass(type -> {
        List<Field> fields = Arrays.stream(type.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers())
                        && !field.getType().isPrimitive())
                .toList();
        return fields.stream().allMatch(Field::trySetAccessible) ? fields.toArray(new Field[0]) : null;
    });

    private Immutables() {}

    /** An estimate of the heap that a value keeps alive, or {@link #CAN_CHANGE}. */
    static long heapBytes(Object value) {
        return heapBytes(value, 0);
    }

    private static long heapBytes(@Nullable Object value, int depth) {
        if (value == null || value instanceof Enum<?>) {
            return 0;
        }
        Class<?> type = value.getClass();
        if (value instanceof String text) {
            return 2L * (OBJECT_BYTES + text.length());
        }
        if (type == BigDecimal.class || type == BigInteger.class) {
            BigInteger digits = value instanceof BigDecimal decimal ? decimal.unscaledValue() : (BigInteger) value;
            return 3L * OBJECT_BYTES + digits.bitLength() / Byte.SIZE;
        }
        if (BOXES.contains(type)) {
            return OBJECT_BYTES;
        }
        if (type.getPackageName().equals("java.time") && !(value instanceof Throwable)) {
            return 3L * OBJECT_BYTES;
        }
        return value instanceof Record && depth < MAX_DEPTH ? recordBytes(value, depth) : CAN_CHANGE;
    }

    private static long recordBytes(Object record, int depth) {
        Field[] fields = FIELDS.get(record.getClass());
        if (fields == null) {
            return CAN_CHANGE;
        }
        long bytes = 2L * OBJECT_BYTES;
        for (Field field : fields) {
            long part = heapBytes(Access.get(field, record), depth + 1);
            if (part == CAN_CHANGE) {
                return CAN_CHANGE;
            }
            bytes += part;
        }
        return bytes;
    }
}
