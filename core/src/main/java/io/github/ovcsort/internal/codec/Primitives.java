package io.github.ovcsort.internal.codec;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The bytes of each primitive type. {@link Handles} finds these methods by their names. */
final class Primitives {
    private Primitives() {}

    /** The codec for the boxed values of a primitive type. */
    static Scalar boxed(Class<?> primitive) {
        return Scalar.valueOf(primitive.getName().toUpperCase(Locale.ROOT));
    }

    /** Compares two boxed values. Their {@code equals} would take all NaNs for the same. */
    static boolean sameBits(@Nullable Object one, @Nullable Object other) {
        if (one instanceof Double a && other instanceof Double b) {
            return Double.doubleToRawLongBits(a) == Double.doubleToRawLongBits(b);
        }
        if (one instanceof Float a && other instanceof Float b) {
            return Float.floatToRawIntBits(a) == Float.floatToRawIntBits(b);
        }
        return Objects.equals(one, other);
    }

    static void writeBoolean(boolean value, ValueWriter out) {
        out.sink().writeByte(value ? 1 : 0);
    }

    static boolean readBoolean(ValueReader in) {
        return in.source().readByte() != 0;
    }

    static void writeByte(byte value, ValueWriter out) {
        out.sink().writeByte(value);
    }

    static byte readByte(ValueReader in) {
        return in.source().readByte();
    }

    static void writeShort(short value, ValueWriter out) {
        out.writeSigned(value);
    }

    static short readShort(ValueReader in) {
        return (short) in.readSigned();
    }

    static void writeChar(char value, ValueWriter out) {
        out.writeCount(value);
    }

    static char readChar(ValueReader in) {
        return (char) in.readCount();
    }

    static void writeInt(int value, ValueWriter out) {
        out.sink().writeInt(value);
    }

    static int readInt(ValueReader in) {
        return in.source().readInt();
    }

    static void writeLong(long value, ValueWriter out) {
        out.sink().writeLong(value);
    }

    static long readLong(ValueReader in) {
        return in.source().readLong();
    }

    static void writeFloat(float value, ValueWriter out) {
        writeInt(Float.floatToRawIntBits(value), out);
    }

    static float readFloat(ValueReader in) {
        return Float.intBitsToFloat(readInt(in));
    }

    static void writeDouble(double value, ValueWriter out) {
        writeLong(Double.doubleToRawLongBits(value), out);
    }

    static double readDouble(ValueReader in) {
        return Double.longBitsToDouble(readLong(in));
    }
}
