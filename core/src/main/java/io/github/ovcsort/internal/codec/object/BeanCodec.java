package io.github.ovcsort.internal.codec.object;


import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;

import io.github.ovcsort.internal.codec.value.ValueCodec;


import io.github.ovcsort.internal.codec.value.Refusal;



import io.github.ovcsort.internal.codec.value.Access;

import io.github.ovcsort.internal.bytes.Rethrow;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Any other class of the user's, as all of its instance fields: inherited, private, final and transient ones alike.
 * No constructor, accessor or annotation has a say, so none can change a value. An instance that the class keeps in a
 * constant of its own, such as a singleton, comes back as itself.
 */
public final class BeanCodec implements ValueCodec {
    private final Class<?> type;
    private final List<Slot> slots = new ArrayList<>();
    private final List<Object> constants = new ArrayList<>();
    private final boolean hashed;
    private final Warmup warmup;
    private volatile @Nullable Compiled compiled;

    private record Compiled(MethodHandle writer, MethodHandle reader) {}

    public BeanCodec(Class<?> type) {
        if (type.isHidden()) {
            throw new Refusal(type, "is a lambda or other generated code, which has no bytes");
        }
        // Reflection hides a class loader's fields, so it would seem to have none.
        if (AutoCloseable.class.isAssignableFrom(type) || ClassLoader.class.isAssignableFrom(type)) {
            throw new Refusal(type, "is a live handle, which cannot cross a sort");
        }
        this.type = type;
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            addFieldsOf(owner);
        }
        Instances.requireAvailable(type);
        hashed = !slots.isEmpty() && (Set.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type));
        warmup = new Warmup(slots.size());
    }

    private void addFieldsOf(Class<?> owner) {
        boolean jdk = Access.isJdk(owner);
        for (Field field : owner.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers())) {
                if (jdk) {
                    throw new Refusal(type, "extends " + owner.getName() + ", whose fields are the JDK's own");
                }
                slots.add(Slot.of(field, type));
            } else if (!jdk
                    && Modifier.isFinal(field.getModifiers())
                    && field.getType().isAssignableFrom(type)) {
                addConstant(field);
            }
        }
    }

    private void addConstant(Field field) {
        Object constant = Slot.of(field, type).get(type);
        if (type.isInstance(constant)) {
            constants.add(constant);
        }
    }

    @Override
    public void write(Object value, ValueWriter out) {
        if (!constants.isEmpty() && writeConstant(value, out)) {
            return;
        }
        if (hashed) {
            // Its fields hold places that were worked out from hash codes, and a copied key may have another.
            throw new Refusal(type, "is a set or a map from outside the JDK, and may not find its keys once copied");
        }
        Compiled handles = compiled;
        if (handles != null) {
            Handles.write(handles.writer, value, out);
            return;
        }
        for (Slot slot : slots) {
            slot.write(slot.get(value), out);
        }
        if (warmup.isOver()) {
            compiled = new Compiled(Handles.writer(slots), Handles.beanReader(slots));
        }
    }

    /** Writes the number of the constant that the value is, counting from 1, or 0 if it is none. */
    @SuppressWarnings("ReferenceEquality")
    private boolean writeConstant(Object value, ValueWriter out) {
        int number = constants.size();
        while (number > 0 && constants.get(number - 1) != value) {
            number--;
        }
        out.writeCount(number);
        return number > 0;
    }

    @Override
    public Object read(ValueReader in) {
        int constant = constants.isEmpty() ? 0 : in.readCount();
        if (constant > 0) {
            return constants.get(constant - 1);
        }
        Object bean = Instances.blank(type);
        Compiled handles = compiled;
        if (handles == null) {
            for (Slot slot : slots) {
                slot.set(bean, slot.read(in));
            }
            return bean;
        }
        try {
            handles.reader.invokeExact(bean, in);
        } catch (Throwable failure) {
            throw Rethrow.asItIs(failure);
        }
        return bean;
    }
}
