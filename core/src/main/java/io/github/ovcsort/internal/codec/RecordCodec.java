package io.github.ovcsort.internal.codec;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;

/** A record, as its fields in order. */
final class RecordCodec implements ValueCodec {
    private final Field[] fields;
    private final Constructor<?> constructor;

    RecordCodec(Class<?> type) {
        RecordComponent[] components = type.getRecordComponents();
        fields = new Field[components.length];
        Class<?>[] types = new Class<?>[components.length];
        try {
            for (int i = 0; i < fields.length; i++) {
                fields[i] = type.getDeclaredField(components[i].getName());
                fields[i].setAccessible(true);
                types[i] = fields[i].getType();
            }
            constructor = type.getDeclaredConstructor(types);
            constructor.setAccessible(true);
        } catch (ReflectiveOperationException e) {
            throw new Refusal(type, "cannot be read", e);
        }
    }

    @Override
    public void write(Object value, ValueWriter out) {
        try {
            for (Field field : fields) {
                out.writeField(field.getName(), field.get(value));
            }
        } catch (IllegalAccessException e) {
            throw new Refusal(value.getClass(), "cannot be read", e);
        }
    }

    @Override
    public Object read(ValueReader in) {
        Object[] values = new Object[fields.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = in.read();
        }
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new Refusal(constructor.getDeclaringClass(), "cannot be rebuilt", e);
        }
    }
}
