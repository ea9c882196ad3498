package io.github.ovcsort.internal.codec.value;

import static io.github.ovcsort.internal.codec.value.SimpleCodec.immutable;
import static io.github.ovcsort.internal.codec.value.SimpleCodec.mutable;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The commonest classes that hold no other value. Each has the same class number in every sort. */
public final class Scalars {
    public static final SimpleCodec<Boolean> BOOLEAN =
            immutable((on, out) -> out.writeBoolean(on), ValueReader::readBoolean);
    public static final SimpleCodec<Integer> INT = immutable((n, out) -> out.writeInt(n), ValueReader::readInt);
    public static final SimpleCodec<Long> LONG = immutable((n, out) -> out.writeLong(n), ValueReader::readLong);
    public static final SimpleCodec<Float> FLOAT = immutable((n, out) -> out.writeFloat(n), ValueReader::readFloat);
    public static final SimpleCodec<Double> DOUBLE = immutable((n, out) -> out.writeDouble(n), ValueReader::readDouble);
    public static final SimpleCodec<byte[]> BYTES =
            mutable((bytes, out) -> out.writeBytes(bytes), ValueReader::readBytes);
    public static final SimpleCodec<BigInteger> BIG_INTEGER = SimpleCodec.<BigInteger>immutable(
                    (n, out) -> out.writeBytes(n.toByteArray()), in -> new BigInteger(in.readBytes()))
            .plus(Heap.ARRAY + Integer.BYTES);
    public static final SimpleCodec<BigDecimal> BIG_DECIMAL =
            immutable(Scalars::writeDecimal, Scalars::readDecimal).plus(40 + Heap.ARRAY + Long.BYTES);
    public static final SimpleCodec<LocalDate> LOCAL_DATE = immutable(Scalars::writeDate, Scalars::readDate);

    // These two are for other codecs to build on, and have no class number.
    public static final SimpleCodec<Long> SIGNED = immutable((n, out) -> out.writeSigned(n), ValueReader::readSigned);
    public static final SimpleCodec<String> TEXT = immutable((text, out) -> out.writeText(text), ValueReader::readText);

    private static final List<TypeTable.Entry> ALL = new ArrayList<>();

    static {
        add(Boolean.class, BOOLEAN);
        add(Byte.class, immutable((n, out) -> out.writeSigned(n), in -> (byte) in.readSigned()));
        add(Short.class, immutable((n, out) -> out.writeSigned(n), in -> (short) in.readSigned()));
        add(Character.class, immutable((unit, out) -> out.writeSigned(unit), in -> (char) in.readSigned()));
        add(Integer.class, INT);
        add(Long.class, LONG);
        add(Float.class, FLOAT);
        add(Double.class, DOUBLE);
        add(byte[].class, BYTES);
        add(BigInteger.class, BIG_INTEGER);
        add(BigDecimal.class, BIG_DECIMAL);
        add(UUID.class, immutable(Scalars::writeId, in -> new UUID(in.readLong(), in.readLong())));
        add(Instant.class, immutable(Scalars::writeInstant, in -> Instant.ofEpochSecond(in.readLong(), in.readInt())));
        add(LocalDate.class, LOCAL_DATE);
    }

    private Scalars() {}

    private static <T> void add(Class<T> type, SimpleCodec<T> codec) {
        ALL.add(new TypeTable.Entry(TypeTable.FIRST_SCALAR + ALL.size(), type, codec));
    }

    static List<TypeTable.Entry> all() {
        return ALL;
    }

    public static TypeTable.@Nullable Entry of(Class<?> type) {
        for (TypeTable.Entry scalar : ALL) {
            if (scalar.type().equals(type)) {
                return scalar;
            }
        }
        return null;
    }

    private static void writeId(UUID id, ValueWriter out) {
        out.writeLong(id.getMostSignificantBits());
        out.writeLong(id.getLeastSignificantBits());
    }

    private static void writeInstant(Instant instant, ValueWriter out) {
        out.writeLong(instant.getEpochSecond());
        out.writeInt(instant.getNano());
    }

    private static void writeDate(LocalDate date, ValueWriter out) {
        out.writeSigned(((long) date.getYear() << 9) | (date.getMonthValue() << 5) | date.getDayOfMonth());
    }

    private static LocalDate readDate(ValueReader in) {
        long date = in.readSigned();
        return LocalDate.of((int) (date >> 9), (int) (date >> 5) & 15, (int) date & 31);
    }

    private static void writeDecimal(BigDecimal value, ValueWriter out) {
        BigInteger unscaled = value.unscaledValue();
        boolean small = unscaled.bitLength() < Long.SIZE;
        out.writeSigned(2L * value.scale() + (small ? 0 : 1));
        if (small) {
            out.writeSigned(unscaled.longValue());
        } else {
            out.writeBytes(unscaled.toByteArray());
        }
    }

    private static BigDecimal readDecimal(ValueReader in) {
        long header = in.readSigned();
        int scale = (int) (header >> 1);
        return (header & 1) == 0
                ? BigDecimal.valueOf(in.readSigned(), scale)
                : new BigDecimal(new BigInteger(in.readBytes()), scale);
    }
}
