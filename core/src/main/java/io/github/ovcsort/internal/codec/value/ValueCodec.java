package io.github.ovcsort.internal.codec.value;

/**
 * The bytes of one class's values, never null. An instance serves every sort and thread, so whatever belongs to one
 * sort is in the writer and the reader, which also take care of the values that this one holds.
 */
public interface ValueCodec {
    /** Writes the value, or throws a {@link Refusal} if {@link #read} would not give back its equal. */
    void write(Object value, ValueWriter out);

    Object read(ValueReader in);

    /** Whether a value can be changed in place, leaving aside the values that it holds. */
    default boolean isMutable() {
        return true;
    }

    /**
     * The heap that every value of this class takes besides its bytes and the values that it holds. What varies from
     * value to value goes to {@link ValueWriter#addHeap}.
     */
    default int heapBytes(Class<?> type) {
        return Heap.shallow(type);
    }

    /** Whether the class may be a handle to something live, for all that the codec knows. */
    default boolean mayBeHandle() {
        return false;
    }
}
