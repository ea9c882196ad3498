package io.github.ovcsort.internal.codec.jdk;

import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;

/** An enum constant, as its ordinal. */
final class EnumCodec implements ValueCodec {
    private final Object[] constants;

    /** A constant with a body has a class of its own, under that of the enum. */
    EnumCodec(Class<?> type) {
        constants = (type.isEnum() ? type : type.getSuperclass()).getEnumConstants();
    }

    @Override
    @SuppressWarnings("EnumOrdinal") // The bytes do not outlive the class.
    public void write(Object value, ValueWriter out) {
        out.writeCount(((Enum<?>) value).ordinal());
    }

    @Override
    public Object read(ValueReader in) {
        return constants[in.readCount()];
    }

    @Override
    public boolean isMutable() {
        return false;
    }

    @Override
    public int heapBytes(Class<?> type) {
        return 0;
    }
}
