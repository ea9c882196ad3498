package io.github.ovcsort.internal.codec.value;

import io.github.ovcsort.internal.bytes.ByteSource;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one element that a {@link ValueWriter} wrote. */
public final class ValueReader {
    private final TypeTable types;
    private final ByteSource source;
    private final List<References.Use> references;
    private final boolean auditing;
    private int referencesRead;

    public ValueReader(TypeTable types, byte[] bytes, int from, List<References.Use> references, boolean auditing) {
        this.types = types;
        this.source = new ByteSource(bytes, from);
        this.references = references;
        this.auditing = auditing;
    }

    public ByteSource source() {
        return source;
    }

    public @Nullable Object read() {
        int number = readCount();
        return switch (number) {
            case TypeTable.NULL -> null;
            case TypeTable.STRING -> Strings.read(source);
            case TypeTable.REFERENCE -> readReference();
            default -> types.entry(number).codec().read(this);
        };
    }

    /** Reads a value for a field or an array of this type, which a user's codec for a supertype may fail to fit. */
    public @Nullable Object read(Class<?> type) {
        Object value = read();
        if (value != null && !type.isInstance(value)) {
            throw new Refusal(
                    type, "comes back from its codec as a " + value.getClass().getTypeName());
        }
        return value;
    }

    /** Moves past the next value's class number if it is this one, which is below 128. */
    public boolean skipIf(int number) {
        if (source.array()[source.position()] != number) {
            return false;
        }
        source.skip(1);
        return true;
    }

    /** Reads the class of the next value, which is one of the table's. */
    public Class<?> readType() {
        return types.entry(readCount()).type();
    }

    Object readReference() {
        return references.get(referencesRead++).value();
    }

    public boolean readBoolean() {
        return source.readByte() != 0;
    }

    public int readInt() {
        return source.readInt();
    }

    public long readLong() {
        return source.readLong();
    }

    public float readFloat() {
        return Float.intBitsToFloat(readInt());
    }

    public double readDouble() {
        return Double.longBitsToDouble(readLong());
    }

    public int readCount() {
        return (int) source.readVarLong();
    }

    public long readSigned() {
        long folded = source.readVarLong();
        return (folded >>> 1) ^ -(folded & 1);
    }

    public byte[] readBytes() {
        int length = readCount();
        int from = source.skip(length);
        return Arrays.copyOfRange(source.array(), from, from + length);
    }

    public String readText() {
        return Strings.read(source);
    }

    public Object readShared() {
        return types.shared(readCount());
    }

    /** Whether this is the slow reading of a {@link RoundTripCheck}, which looks for the field that changes. */
    public boolean isAuditing() {
        return auditing;
    }

    public TypeTable types() {
        return types;
    }
}
