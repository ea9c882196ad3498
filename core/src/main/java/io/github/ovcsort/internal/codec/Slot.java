package io.github.ovcsort.internal.codec;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * One field of a record or a bean. It is read directly, as an accessor may return something else. Being a record
 * lets the compiler treat a slot that is bound into a method handle as a constant.
 *
 * @param primitive the codec of a primitive field, which has no class number before it
 */
record Slot(
        Field field, String name, Class<?> type, @Nullable Scalar primitive) {
    static Slot of(Field field, Class<?> owner) {
        Class<?> type = field.getType();
        return new Slot(
                Access.open(field, owner), field.getName(), type, type.isPrimitive() ? Primitives.boxed(type) : null);
    }

    @Nullable
    Object get(Object holder) {
        try {
            return field.get(holder);
        } catch (IllegalAccessException e) {
            throw new Refusal(holder.getClass(), "does not let its field " + name + " be read", e);
        }
    }

    void set(Object holder, @Nullable Object value) {
        try {
            field.set(holder, value);
        } catch (IllegalAccessException e) {
            throw new Refusal(holder.getClass(), "does not let its field " + name + " be set", e);
        }
    }

    void write(@Nullable Object value, ValueWriter out) {
        if (primitive != null && value != null) {
            primitive.write(value, out);
        } else {
            out.writeField(name, value);
        }
    }

    @Nullable
    Object read(ValueReader in) {
        if (primitive != null) {
            return primitive.read(in);
        }
        try {
            return in.read(type);
        } catch (Refusal refusal) {
            throw refusal.in(name);
        }
    }

    /** Whether a constructor that was given one value and stored another has changed it beyond doubt. */
    @SuppressWarnings("ReferenceEquality")
    static boolean plainlyDiffer(@Nullable Object stored, @Nullable Object given) {
        if (stored == given) {
            return false;
        }
        return stored == null || given == null || (hasExactEquals(given) && !given.equals(stored));
    }

    private static boolean hasExactEquals(Object value) {
        return value instanceof Enum
                || (Access.isJdk(value.getClass())
                        && value instanceof Comparable
                        && !(value instanceof StringBuilder || value instanceof StringBuffer));
    }

    Refusal changedByConstructor() {
        return new Refusal(
                field.getDeclaringClass(),
                "has a constructor that changes field " + name + " each time it runs, so a copy would differ");
    }
}
