package io.github.ovcsort.internal.codec.object;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.internal.codec.value.Access;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.Scalars;
import io.github.ovcsort.internal.codec.value.TypeTable;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One field of a record or a bean. It is read directly, as an accessor may return something else. Being a record
 * lets the compiler treat a slot that is bound into a method handle as a constant.
 *
 * @param scalar the field's type or its boxed form, if that is a scalar
 */
record Slot(Field field, String name, Class<?> type, TypeTable.@Nullable Entry scalar) {
    static Slot of(Field field, Class<?> owner) {
        Class<?> type = field.getType();
        Class<?> boxed = MethodType.methodType(type).wrap().returnType();
        return new Slot(Access.open(field, owner), field.getName(), type, Scalars.of(boxed));
    }

    @Nullable
    Object get(Object holder) {
        return Access.get(field, holder);
    }

    /** A primitive is written bare, and all else as a value. */
    void write(@Nullable Object value, ValueWriter out) {
        if (type.isPrimitive()) {
            requireNonNull(scalar).codec().write(requireNonNull(value), out);
        } else {
            out.writeField(name, value);
        }
    }

    @Nullable
    Object read(ValueReader in) {
        if (type.isPrimitive()) {
            return requireNonNull(scalar).codec().read(in);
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
            out.writeString((String) value);
        } else {
            write(value, out);
        }
    }

    @Nullable
    Object readString(ValueReader in) {
        return in.skipIf(TypeTable.STRING) ? in.readText() : read(in);
    }

    void writeScalar(@Nullable Object value, ValueWriter out) {
        TypeTable.Entry expected = requireNonNull(scalar);
        if (value != null && value.getClass() == type && out.types().hasPlainScalars()) {
            out.writeClass(expected);
            expected.codec().write(value, out);
        } else {
            write(value, out);
        }
    }

    @Nullable
    Object readScalar(ValueReader in) {
        TypeTable.Entry expected = requireNonNull(scalar);
        return in.skipIf(expected.number()) ? expected.codec().read(in) : read(in);
    }

    // Checks of what a constructor has stored. Each returns the record, so that handles can chain them.

    Object requireSame(long stored, Object record, long given) {
        return require(stored == given, record);
    }

    Object requireSame(float stored, Object record, float given) {
        return require(Float.floatToRawIntBits(stored) == Float.floatToRawIntBits(given), record);
    }

    Object requireSame(double stored, Object record, double given) {
        return require(Double.doubleToRawLongBits(stored) == Double.doubleToRawLongBits(given), record);
    }

    /** It also takes a boxed primitive, whose {@code equals} would take all NaNs for the same. */
    @SuppressWarnings("ReferenceEquality")
    Object requireSame(@Nullable Object stored, Object record, @Nullable Object given) {
        if (!type.isPrimitive()) {
            return require(stored == given, record);
        } else if (stored instanceof Double a && given instanceof Double b) {
            return requireSame(a.doubleValue(), record, b.doubleValue());
        } else if (stored instanceof Float a && given instanceof Float b) {
            return requireSame(a.floatValue(), record, b.floatValue());
        }
        return require(Objects.equals(stored, given), record);
    }

    /** Passes unless the constructor has changed the value beyond doubt. */
    @SuppressWarnings("ReferenceEquality")
    Object requireEqual(@Nullable Object stored, Object record, @Nullable Object given) {
        return require(
                stored == given
                        || (stored != null && given != null && (!hasExactEquals(given) || given.equals(stored))),
                record);
    }

    private static boolean hasExactEquals(Object value) {
        return value instanceof Enum
                || (Access.isJdk(value.getClass())
                        && value instanceof Comparable
                        && !(value instanceof StringBuilder || value instanceof StringBuffer));
    }

    Object require(boolean unchanged, Object record) {
        if (!unchanged) {
            throw new Refusal(
                    field.getDeclaringClass(),
                    "has a constructor that changes field " + name + " each time it runs, so a copy would differ");
        }
        return record;
    }
}
