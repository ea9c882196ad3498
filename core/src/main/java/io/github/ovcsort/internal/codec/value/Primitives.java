package io.github.ovcsort.internal.codec.value;




import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The bytes of each primitive type. {@link Handles} finds these methods by their names. */
public final class Primitives {
    private Primitives() {}

    /** The codec for the boxed values of a primitive type. */
    public static Scalar boxed(Class<?> primitive) {
        return Scalar.valueOf(primitive.getName().toUpperCase(Locale.ROOT));
    }

    /** Compares two boxed values. Their {@code equals} would take all NaNs for the same. */
    public static boolean sameBits(@Nullable Object one, @Nullable Object other) {
        if (one instanceof Double a && other instanceof Double b) {
            return Double.doubleToRawLongBits(a) == Double.doubleToRawLongBits(b);
        }
        if (one instanceof Float a && other instanceof Float b) {
            return Float.floatToRawIntBits(a) == Float.floatToRawIntBits(b);
        }
        return Objects.equals(one, other);
    }

    public static void writeBoolean(boolean value, ValueWriter out) {
        out.sink().writeByte(value ? 1 : 0);
    }

    public static boolean readBoolean(ValueReader in) {
        return in.source().readByte() != 0;
    }

    public static void writeByte(byte value, ValueWriter out) {
        out.sink().writeByte(value);
    }

    public static byte readByte(ValueReader in) {
        return in.source().readByte();
    }

    public static void writeShort(short value, ValueWriter out) {
        out.writeSigned(value);
    }

    public static short readShort(ValueReader in) {
        return (short) in.readSigned();
    }

    public static void writeChar(char value, ValueWriter out) {
        out.writeCount(value);
    }

    public static char readChar(ValueReader in) {
        return (char) in.readCount();
    }

    public static void writeInt(int value, ValueWriter out) {
        out.sink().writeInt(value);
    }

    public static int readInt(ValueReader in) {
        return in.source().readInt();
    }

    public static void writeLong(long value, ValueWriter out) {
        out.sink().writeLong(value);
    }

    public static long readLong(ValueReader in) {
        return in.source().readLong();
    }

    public static void writeFloat(float value, ValueWriter out) {
        writeInt(Float.floatToRawIntBits(value), out);
    }

    public static float readFloat(ValueReader in) {
        return Float.intBitsToFloat(readInt(in));
    }

    public static void writeDouble(double value, ValueWriter out) {
        writeLong(Double.doubleToRawLongBits(value), out);
    }

    public static double readDouble(ValueReader in) {
        return Double.longBitsToDouble(readLong(in));
    }
}
