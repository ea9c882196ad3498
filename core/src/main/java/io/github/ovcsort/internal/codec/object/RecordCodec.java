package io.github.ovcsort.internal.codec.object;


import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;

import io.github.ovcsort.internal.codec.value.ValueCodec;

import io.github.ovcsort.internal.codec.value.TypeTable;


import io.github.ovcsort.internal.codec.value.RoundTripCheck;

import io.github.ovcsort.internal.codec.value.Refusal;

import io.github.ovcsort.internal.codec.value.Primitives;


import io.github.ovcsort.internal.codec.jdk.CollectionCodecs;

import io.github.ovcsort.internal.codec.value.Access;

import io.github.ovcsort.internal.bytes.Rethrow;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record, as its fields in order. It is rebuilt by its canonical constructor, so each record is first shown to
 * survive that: by a trial that the compiler removes when the constructor only assigns, or else by a {@link RoundTripCheck}.
 */
public final class RecordCodec implements ValueCodec {
    private final List<Slot> slots = new ArrayList<>();
    private final Constructor<?> constructor;
    private final Warmup warmup;
    private volatile @Nullable Compiled compiled;

    private record Compiled(MethodHandle writer, MethodHandle trial, MethodHandle reader) {}

    public RecordCodec(Class<?> type) {
        try {
            for (RecordComponent component : type.getRecordComponents()) {
                slots.add(Slot.of(type.getDeclaredField(component.getName()), type));
            }
            Class<?>[] parameters = new Class<?>[slots.size()];
            for (int i = 0; i < parameters.length; i++) {
                parameters[i] = slots.get(i).type();
            }
            constructor = Access.open(type.getDeclaredConstructor(parameters), type);
        } catch (NoSuchFieldException | NoSuchMethodException e) {
            throw new Refusal(type, "lacks a field or the constructor that its components call for", e);
        }
        warmup = new Warmup(slots.size());
    }

    @Override
    public boolean isMutable() {
        return false;
    }

    @Override
    public void write(Object value, ValueWriter out) {
        int mutableBefore = out.mutableValues();
        Compiled handles = compiled;
        if (handles != null) {
            Handles.write(handles.writer, value, out);
        } else {
            writeByReflection(value, out);
        }
        // The trial hands the original's values to the constructor, which is safe only if it cannot change them.
        if (out.mutableValues() != mutableBefore || !survivesConstructor(value, handles)) {
            out.askForRehearsal();
        }
    }

    private void writeByReflection(Object value, ValueWriter out) {
        for (Slot slot : slots) {
            slot.write(slot.get(value), out);
        }
        if (warmup.isOver()) {
            compiled = new Compiled(
                    Handles.writer(slots), Handles.trial(constructor, slots), Handles.recordReader(constructor, slots));
        }
    }

    private boolean survivesConstructor(Object value, @Nullable Compiled handles) {
        try {
            if (handles != null) {
                handles.trial.invokeExact(value);
                return true;
            }
            return storesWhatItIsGiven(value);
        } catch (Exception explainedByTheRehearsal) {
            return false;
        } catch (Throwable error) {
            throw Rethrow.asItIs(error);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean storesWhatItIsGiven(Object original) {
        Object[] given = new Object[slots.size()];
        for (int i = 0; i < given.length; i++) {
            given[i] = slots.get(i).get(original);
        }
        Object copy = construct(given);
        for (int i = 0; i < given.length; i++) {
            Slot slot = slots.get(i);
            Object stored = slot.get(copy);
            if (slot.type().isPrimitive() ? !Primitives.sameBits(stored, given[i]) : stored != given[i]) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Object read(ValueReader in) {
        Compiled handles = compiled;
        if (handles != null && !in.isAuditing()) {
            try {
                return (Object) handles.reader.invokeExact(in);
            } catch (Throwable failure) {
                throw Rethrow.asItIs(failure);
            }
        }
        Object[] given = new Object[slots.size()];
        for (int i = 0; i < given.length; i++) {
            given[i] = slots.get(i).read(in);
        }
        return in.isAuditing() ? audit(given, in.types()) : rebuild(given);
    }

    /** Checks again what is cheap to check, since a constructor that reads the clock can pass its trial. */
    private Object rebuild(Object[] given) {
        Object copy = construct(given);
        for (int i = 0; i < given.length; i++) {
            if (Slot.plainlyDiffer(slots.get(i).get(copy), given[i])) {
                throw slots.get(i).changedByConstructor();
            }
        }
        return copy;
    }

    /** Compares each argument's bytes before the constructor runs with those of the field afterwards. */
    private Object audit(Object[] given, TypeTable types) {
        byte[][] before = new byte[given.length][];
        for (int i = 0; i < given.length; i++) {
            before[i] = RoundTripCheck.bytesOf(given[i], types);
        }
        Object copy;
        try {
            copy = construct(given);
        } catch (RuntimeException e) {
            throw new Refusal(
                    constructor.getDeclaringClass(),
                    "has a constructor that rejects the values of its own fields, with " + Refusal.describe(e),
                    e);
        }
        for (int i = 0; i < given.length; i++) {
            Object stored = slots.get(i).get(copy);
            if (!Arrays.equals(before[i], RoundTripCheck.bytesOf(stored, types))
                    && !CollectionCodecs.differOnlyInUnspecifiedOrder(stored, given[i])) {
                throw slots.get(i).changedByConstructor();
            }
        }
        return copy;
    }

    private Object construct(Object[] arguments) {
        try {
            return constructor.newInstance(arguments);
        } catch (InvocationTargetException e) {
            throw Rethrow.asItIs(e.getTargetException());
        } catch (ReflectiveOperationException e) {
            throw new Refusal(constructor.getDeclaringClass(), "does not let its constructor be called", e);
        }
    }
}
