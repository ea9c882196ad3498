package io.github.ovcsort.internal.codec.object;

import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;

import io.github.ovcsort.internal.codec.value.TypeTable;

import io.github.ovcsort.internal.codec.value.Strings;

import io.github.ovcsort.internal.codec.value.Scalar;

import io.github.ovcsort.internal.codec.value.Refusal;

import io.github.ovcsort.internal.codec.value.Primitives;

import io.github.ovcsort.internal.codec.value.Access;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * One field of a record or a bean. It is read directly, as an accessor may return something else. Being a record
 * lets the compiler treat a slot that is bound into a method handle as a constant.
 *
 * @param scalar the codec of the field's type or of its boxed form, if that is a scalar
 */
record Slot(
        Field field, String name, Class<?> type, @Nullable Scalar scalar) {
    static Slot of(Field field, Class<?> owner) {
        Class<?> type = field.getType();
        Scalar scalar = type.isPrimitive() ? Primitives.boxed(type) : Scalar.of(type);
        return new Slot(Access.open(field, owner), field.getName(), type, scalar);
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

    /** A primitive is written bare, and all else as a value. */
    void write(@Nullable Object value, ValueWriter out) {
        if (type.isPrimitive()) {
            requireNonNull(scalar).write(requireNonNull(value), out);
        } else {
            out.writeField(name, value);
        }
    }

    @Nullable
    Object read(ValueReader in) {
        if (type.isPrimitive()) {
            return requireNonNull(scalar).read(in);
        }
        try {
            return in.read(type);
        } catch (Refusal refusal) {
            throw refusal.in(name);
        }
    }

    // Short cuts for fields whose type tells what they hold. They are small enough to be inlined into a handle.

    void writeString(@Nullable Object value, ValueWriter out) {
        if (value != null && out.types().hasPlainStrings()) {
            Strings.writeValue((String) value, out.sink());
        } else {
            write(value, out);
        }
    }

    @Nullable
    Object readString(ValueReader in) {
        return in.skipIf(TypeTable.STRING) ? in.readText() : read(in);
    }

    void writeScalar(@Nullable Object value, ValueWriter out) {
        Scalar expected = requireNonNull(scalar);
        if (value != null && value.getClass() == type && out.types().hasPlainScalars()) {
            out.writeClass(expected.number(), expected.isMutable());
            expected.write(value, out);
        } else {
            write(value, out);
        }
    }

    @Nullable
    Object readScalar(ValueReader in) {
        Scalar expected = requireNonNull(scalar);
        return in.skipIf(expected.number()) ? expected.read(in) : read(in);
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
