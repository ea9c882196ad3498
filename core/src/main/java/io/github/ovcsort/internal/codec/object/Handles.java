package io.github.ovcsort.internal.codec.object;

import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;


import io.github.ovcsort.internal.codec.value.Primitives;

import static java.lang.invoke.MethodHandles.collectArguments;
import static java.lang.invoke.MethodHandles.filterArguments;
import static java.lang.invoke.MethodHandles.foldArguments;
import static java.lang.invoke.MethodHandles.permuteArguments;
import static java.lang.invoke.MethodType.methodType;

import io.github.ovcsort.internal.bytes.Rethrow;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Joins the work on a class's fields into one method handle, which the JVM compiles like code written for that class:
 * no loop, and no boxing. The bytes are the same as {@link Slot}'s. All reference types are erased to Object.
 */
final class Handles {
    private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

    private Handles() {}

    /** {@code (Object holder, ValueWriter out) void} */
    static MethodHandle writer(List<Slot> slots) {
        List<MethodHandle> steps = new ArrayList<>();
        for (Slot slot : slots) {
            steps.add(filterArguments(valueWriter(slot), 0, getter(slot)));
        }
        return inSequence(steps, ValueWriter.class);
    }

    static void write(MethodHandle writer, Object holder, ValueWriter out) {
        try {
            writer.invokeExact(holder, out);
        } catch (Throwable failure) {
            throw Rethrow.asItIs(failure);
        }
    }

    /** {@code (Object bean, ValueReader in) void} */
    static MethodHandle beanReader(List<Slot> slots) {
        List<MethodHandle> steps = new ArrayList<>();
        for (Slot slot : slots) {
            steps.add(filterArguments(setter(slot), 1, valueReader(slot)));
        }
        return inSequence(steps, ValueReader.class);
    }

    /** {@code (ValueReader in) Object} */
    static MethodHandle recordReader(Constructor<?> constructor, List<Slot> slots) {
        MethodHandle[] readers = new MethodHandle[slots.size()];
        for (int i = 0; i < readers.length; i++) {
            readers[i] = valueReader(slots.get(i));
        }
        return feed(checked(constructor, slots, "requireEqual"), readers, ValueReader.class);
    }

    /** {@code (Object record) void}, which throws unless the constructor stores the very values that it is given. */
    static MethodHandle trial(Constructor<?> constructor, List<Slot> slots) {
        MethodHandle[] getters = new MethodHandle[slots.size()];
        for (int i = 0; i < getters.length; i++) {
            getters[i] = getter(slots.get(i));
        }
        return feed(checked(constructor, slots, "requireSame"), getters, Object.class)
                .asType(methodType(void.class, Object.class));
    }

    /** Gets each argument of {@code target} from the one source, from left to right. */
    private static MethodHandle feed(MethodHandle target, MethodHandle[] arguments, Class<?> source) {
        return permuteArguments(
                filterArguments(target, 0, arguments), methodType(Object.class, source), new int[arguments.length]);
    }

    /** The constructor, followed by a comparison of each field with its argument. */
    private static MethodHandle checked(Constructor<?> constructor, List<Slot> slots, String referenceCheck) {
        // After i slots this is (record, first i arguments) -> record.
        MethodHandle checks = MethodHandles.identity(Object.class);
        for (Slot slot : slots) {
            checks = collectArguments(check(slot, referenceCheck), 0, checks);
        }
        try {
            return foldArguments(checks, erase(LOOKUP.unreflectConstructor(constructor)));
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    /** {@code (Object record, given) Object}, which returns the record. */
    private static MethodHandle check(Slot slot, String referenceCheck) {
        Class<?> type = erased(slot);
        Class<?> compared = !type.isPrimitive() || type == double.class || type == float.class ? type : long.class;
        MethodHandle comparison = find(
                        Handles.class,
                        type.isPrimitive() ? "requireSame" : referenceCheck,
                        methodType(Object.class, Slot.class, compared, Object.class, compared))
                .bindTo(slot);
        return foldArguments(
                MethodHandles.explicitCastArguments(comparison, methodType(Object.class, type, Object.class, type)),
                getter(slot));
    }

    static Object requireSame(Slot slot, long stored, Object record, long given) {
        return require(stored == given, slot, record);
    }

    static Object requireSame(Slot slot, float stored, Object record, float given) {
        return require(Float.floatToRawIntBits(stored) == Float.floatToRawIntBits(given), slot, record);
    }

    static Object requireSame(Slot slot, double stored, Object record, double given) {
        return require(Double.doubleToRawLongBits(stored) == Double.doubleToRawLongBits(given), slot, record);
    }

    @SuppressWarnings("ReferenceEquality")
    static Object requireSame(Slot slot, @Nullable Object stored, Object record, @Nullable Object given) {
        return require(stored == given, slot, record);
    }

    static Object requireEqual(Slot slot, @Nullable Object stored, Object record, @Nullable Object given) {
        return require(!Slot.plainlyDiffer(stored, given), slot, record);
    }

    private static Object require(boolean unchanged, Slot slot, Object record) {
        if (!unchanged) {
            throw slot.changedByConstructor();
        }
        return record;
    }

    /** Halving keeps the stack shallow for a class with many fields. */
    private static MethodHandle inSequence(List<MethodHandle> steps, Class<?> context) {
        if (steps.size() <= 1) {
            return steps.isEmpty() ? MethodHandles.empty(methodType(void.class, Object.class, context)) : steps.get(0);
        }
        int half = steps.size() / 2;
        return foldArguments(
                inSequence(steps.subList(half, steps.size()), context), inSequence(steps.subList(0, half), context));
    }

    private static MethodHandle valueWriter(Slot slot) {
        return forValue(slot, "write", methodType(void.class, erased(slot), ValueWriter.class));
    }

    private static MethodHandle valueReader(Slot slot) {
        return forValue(slot, "read", methodType(erased(slot), ValueReader.class));
    }

    /** A method of {@link Primitives}, such as {@code readLong}, or else one of the slot's own. */
    private static MethodHandle forValue(Slot slot, String verb, MethodType signature) {
        if (slot.type().isPrimitive()) {
            String type = slot.type().getName();
            return find(Primitives.class, verb + Character.toUpperCase(type.charAt(0)) + type.substring(1), signature);
        }
        try {
            String kind = slot.type() == String.class ? "String" : slot.scalar() != null ? "Scalar" : "";
            return LOOKUP.bind(slot, verb + kind, signature);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static MethodHandle find(Class<?> owner, String name, MethodType signature) {
        try {
            return LOOKUP.findStatic(owner, name, signature);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static MethodHandle getter(Slot slot) {
        try {
            return erase(LOOKUP.unreflectGetter(slot.field()));
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static MethodHandle setter(Slot slot) {
        try {
            return erase(LOOKUP.unreflectSetter(slot.field()));
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static MethodHandle erase(MethodHandle handle) {
        return handle.asType(handle.type().erase());
    }

    private static Class<?> erased(Slot slot) {
        return slot.type().isPrimitive() ? slot.type() : Object.class;
    }
}
