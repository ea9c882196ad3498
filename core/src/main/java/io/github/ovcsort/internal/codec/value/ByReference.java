package io.github.ovcsort.internal.codec.value;

/** Stands for the codec of a class whose values stay on the heap. They have no bytes but their class number. */
public enum ByReference implements ValueCodec {
    /** The user has named the class. */
    ASKED,
    /** The class has no codec, or a copy would be of no use. */
    UNASKED;

    @Override
    public void write(Object value, ValueWriter out) {
        out.keep(value, this);
    }

    @Override
    public Object read(ValueReader in) {
        return in.readReference();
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
