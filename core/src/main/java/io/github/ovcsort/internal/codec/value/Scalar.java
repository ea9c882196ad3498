package io.github.ovcsort.internal.codec.value;




import io.github.ovcsort.internal.codec.UserCodecs;



import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The commonest classes that hold no other value. Each constant has a body of its own, which the compiler inlines
 * into the method handle of a field of that type.
 */
public enum Scalar implements ValueCodec {
    BOOLEAN(Boolean.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            Primitives.writeBoolean((Boolean) value, out);
        }

        @Override
        public Object read(ValueReader in) {
            return Primitives.readBoolean(in);
        }
    },
    BYTE(Byte.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            Primitives.writeByte((Byte) value, out);
        }

        @Override
        public Object read(ValueReader in) {
            return Primitives.readByte(in);
        }
    },
    SHORT(Short.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            Primitives.writeShort((Short) value, out);
        }

        @Override
        public Object read(ValueReader in) {
            return Primitives.readShort(in);
        }
    },
    CHAR(Character.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            Primitives.writeChar((Character) value, out);
        }

        @Override
        public Object read(ValueReader in) {
            return Primitives.readChar(in);
        }
    },
    INT(Integer.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            Primitives.writeInt((Integer) value, out);
        }

        @Override
        public Object read(ValueReader in) {
            return Primitives.readInt(in);
        }
    },
    LONG(Long.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            Primitives.writeLong((Long) value, out);
        }

        @Override
        public Object read(ValueReader in) {
            return Primitives.readLong(in);
        }
    },
    FLOAT(Float.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            Primitives.writeFloat((Float) value, out);
        }

        @Override
        public Object read(ValueReader in) {
            return Primitives.readFloat(in);
        }
    },
    DOUBLE(Double.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            Primitives.writeDouble((Double) value, out);
        }

        @Override
        public Object read(ValueReader in) {
            return Primitives.readDouble(in);
        }
    },
    BYTES(byte[].class) {
        @Override
        public void write(Object value, ValueWriter out) {
            out.writeBytes((byte[]) value);
        }

        @Override
        public Object read(ValueReader in) {
            return in.readBytes();
        }
    },
    BIG_INTEGER(BigInteger.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            out.writeBytes(((BigInteger) value).toByteArray());
        }

        @Override
        public Object read(ValueReader in) {
            return new BigInteger(in.readBytes());
        }
    },
    BIG_DECIMAL(BigDecimal.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            writeDecimal((BigDecimal) value, out);
        }

        @Override
        public Object read(ValueReader in) {
            return readDecimal(in);
        }
    },
    ID(UUID.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            out.sink().writeLong(((UUID) value).getMostSignificantBits());
            out.sink().writeLong(((UUID) value).getLeastSignificantBits());
        }

        @Override
        public Object read(ValueReader in) {
            return new UUID(in.source().readLong(), in.source().readLong());
        }
    },
    INSTANT(Instant.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            Instant instant = (Instant) value;
            out.sink().writeLong(instant.getEpochSecond());
            out.sink().writeInt(instant.getNano());
        }

        @Override
        public Object read(ValueReader in) {
            return Instant.ofEpochSecond(in.source().readLong(), in.source().readInt());
        }
    },
    LOCAL_DATE(LocalDate.class) {
        @Override
        public void write(Object value, ValueWriter out) {
            LocalDate date = (LocalDate) value;
            out.writeSigned(((long) date.getYear() << 9) | (date.getMonthValue() << 5) | date.getDayOfMonth());
        }

        @Override
        public Object read(ValueReader in) {
            long date = in.readSigned();
            return LocalDate.of((int) (date >> 9), (int) (date >> 5) & 15, (int) date & 31);
        }
    };

    private static final Scalar[] ALL = values();

    final Class<?> type;

    Scalar(Class<?> type) {
        this.type = type;
    }

    static @Nullable Scalar of(Class<?> type) {
        for (Scalar scalar : ALL) {
            if (scalar.type.equals(type)) {
                return scalar;
            }
        }
        return null;
    }

    static boolean anyIsCoveredBy(UserCodecs codecs) {
        for (Scalar scalar : ALL) {
            if (codecs.covers(scalar.type)) {
                return true;
            }
        }
        return false;
    }

    static Scalar numbered(int number) {
        return ALL[number - TypeTable.FIRST_SCALAR];
    }

    /** A scalar has the same class number in every sort. */
    @SuppressWarnings("EnumOrdinal") // The bytes do not outlive the library's version.
    int number() {
        return TypeTable.FIRST_SCALAR + ordinal();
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
