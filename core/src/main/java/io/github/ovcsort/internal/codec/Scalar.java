package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.UUID;

/** The commonest classes that hold no other value. One switch serves them all, so that none costs start-up time. */
enum Scalar implements ValueCodec {
    BOOLEAN(Boolean.class),
    BYTE(Byte.class),
    SHORT(Short.class),
    CHAR(Character.class),
    INT(Integer.class),
    LONG(Long.class),
    FLOAT(Float.class),
    DOUBLE(Double.class),
    BYTES(byte[].class),
    BIG_INTEGER(BigInteger.class),
    BIG_DECIMAL(BigDecimal.class),
    ID(UUID.class),
    INSTANT(Instant.class),
    LOCAL_DATE(LocalDate.class);

    final Class<?> type;

    Scalar(Class<?> type) {
        this.type = type;
    }

    @Override
    public void write(Object value, ValueWriter out) {
        ByteSink sink = out.sink();
        switch (this) {
            case BOOLEAN -> Primitives.writeBoolean((Boolean) value, out);
            case BYTE -> Primitives.writeByte((Byte) value, out);
            case SHORT -> Primitives.writeShort((Short) value, out);
            case CHAR -> Primitives.writeChar((Character) value, out);
            case INT -> Primitives.writeInt((Integer) value, out);
            case LONG -> Primitives.writeLong((Long) value, out);
            case FLOAT -> Primitives.writeFloat((Float) value, out);
            case DOUBLE -> Primitives.writeDouble((Double) value, out);
            case BYTES -> out.writeBytes((byte[]) value);
            case BIG_INTEGER -> out.writeBytes(((BigInteger) value).toByteArray());
            case BIG_DECIMAL -> writeDecimal((BigDecimal) value, out);
            case ID -> {
                sink.writeLong(((UUID) value).getMostSignificantBits());
                sink.writeLong(((UUID) value).getLeastSignificantBits());
            }
            case INSTANT -> {
                sink.writeLong(((Instant) value).getEpochSecond());
                sink.writeInt(((Instant) value).getNano());
            }
            case LOCAL_DATE -> {
                LocalDate date = (LocalDate) value;
                out.writeSigned((long) date.getYear() << 9 | date.getMonthValue() << 5 | date.getDayOfMonth());
            }
        }
    }

    @Override
    public Object read(ValueReader in) {
        ByteSource source = in.source();
        return switch (this) {
            case BOOLEAN -> Primitives.readBoolean(in);
            case BYTE -> Primitives.readByte(in);
            case SHORT -> Primitives.readShort(in);
            case CHAR -> Primitives.readChar(in);
            case INT -> Primitives.readInt(in);
            case LONG -> Primitives.readLong(in);
            case FLOAT -> Primitives.readFloat(in);
            case DOUBLE -> Primitives.readDouble(in);
            case BYTES -> in.readBytes();
            case BIG_INTEGER -> new BigInteger(in.readBytes());
            case BIG_DECIMAL -> readDecimal(in);
            case ID -> new UUID(source.readLong(), source.readLong());
            case INSTANT -> Instant.ofEpochSecond(source.readLong(), source.readInt());
            case LOCAL_DATE -> {
                long date = in.readSigned();
                yield LocalDate.of((int) (date >> 9), (int) (date >> 5) & 15, (int) date & 31);
            }
        };
    }

    @Override
    public boolean isMutable() {
        return this == BYTES;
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
