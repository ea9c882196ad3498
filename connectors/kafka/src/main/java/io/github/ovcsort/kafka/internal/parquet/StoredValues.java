package io.github.ovcsort.kafka.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.value.JsonValues;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import io.github.ovcsort.kafka.internal.value.Utf8;
import io.github.ovcsort.kafka.internal.value.ValueType;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.apache.parquet.io.api.Binary;
import tools.jackson.core.io.NumberOutput;

/**
 * Turns values into what a column stores: a {@code Boolean}, {@code Integer}, {@code Long}, {@code Float}, {@code Double}
 * or {@code Binary}. Nothing is rounded. A value that the column cannot hold is an {@link UndecodableException}.
 */
final class StoredValues {
    /** Every decimal of so many digits comes back from the nearest double. */
    private static final int DOUBLE_DIGITS = 15;

    /** Readers count all times in microseconds, in a {@code long}. */
    private static final long MOST_SECONDS = Long.MAX_VALUE / 1_000_000;

    private StoredValues() {}

    /** Whether a column that was made for one type can fail to hold a value of that type. */
    static boolean canFail(Column column) {
        return switch (column.kind) {
            case DOUBLE, DECIMAL, DATE, TIMESTAMP, LOCAL_TIMESTAMP -> true;
            default -> false;
        };
    }

    /** @param truncateToMicros whether the user has allowed times to lose their nanoseconds */
    static UnaryOperator<Object> of(Column column, ValueType type, boolean truncateToMicros) {
        UnaryOperator<Object> store = switch (column.isStoredAsJson() ? Kind.JSON : column.kind) {
            case BOOLEAN -> value -> value;
            case INT ->
                value -> value instanceof Integer ? value : exactly(value).intValueExact();
            case LONG ->
                value -> value instanceof Long || value instanceof Integer
                        ? ((Number) value).longValue()
                        : exactly(value).longValueExact();
            case FLOAT -> StoredValues::toFloat;
            case DOUBLE -> StoredValues::toDouble;
            case DECIMAL -> decimal(column.storedPrecision(), column.storedScale());
            case TEXT, BYTES -> value -> binary(value, column.kind);
            case TIME, DURATION -> value -> binary(JsonValues.textOf(value), Kind.TEXT);
            case DATE -> value -> Math.toIntExact(((LocalDate) value).toEpochDay());
            case TIMESTAMP, LOCAL_TIMESTAMP -> value -> timestamp((Instant) value, column, truncateToMicros);
            default -> value -> json(type, value);
        };
        return value -> {
            try {
                return store.apply(value);
            } catch (ArithmeticException e) {
                throw misfit(value, column, "");
            }
        };
    }

    private static UndecodableException misfit(Object value, Column column, String remedy) {
        return new UndecodableException(column.describe() + " is "
                + (value instanceof byte[] ? "not UTF-8" : Texts.quote(value.toString()))
                + ", which its Parquet column of the type " + column.storedTypeName() + " cannot hold." + remedy);
    }

    private static BigDecimal exactly(Object number) {
        if (number instanceof BigDecimal decimal) {
            return decimal;
        }
        if (number instanceof Integer || number instanceof Long) {
            return BigDecimal.valueOf(((Number) number).longValue());
        }
        double binary = ((Number) number).doubleValue();
        require(Double.isFinite(binary));
        return new BigDecimal(binary);
    }

    private static Object toFloat(Object number) {
        double wide = (Double) toDouble(number);
        require(Double.compare((float) wide, wide) == 0);
        return (float) wide;
    }

    private static Object toDouble(Object number) {
        double nearest = ((Number) number).doubleValue();
        if (number instanceof Long) {
            require(exactly(number).compareTo(new BigDecimal(nearest)) == 0);
        } else if (number instanceof BigDecimal written) {
            require(Double.isFinite(nearest) && givesBack(nearest, written));
        }
        return nearest;
    }

    /** Whether a double has all the digits that were written, as that of 0.1 has, and that of 2^53 + 1 has not. */
    private static boolean givesBack(double nearest, BigDecimal written) {
        if (written.precision() <= DOUBLE_DIGITS && Math.abs(nearest) >= Double.MIN_NORMAL) {
            return true;
        }
        MathContext digits = new MathContext(written.stripTrailingZeros().precision(), RoundingMode.HALF_EVEN);
        return new BigDecimal(NumberOutput.toString(nearest, true)).compareTo(written) == 0
                || new BigDecimal(nearest, digits).compareTo(written) == 0;
    }

    private static UnaryOperator<Object> decimal(int precision, int scale) {
        BigInteger tooLarge = BigInteger.TEN.pow(precision);
        int width = ColumnTypes.bytesFor(precision);
        return value -> {
            BigInteger unscaled =
                    exactly(value).setScale(scale, RoundingMode.UNNECESSARY).unscaledValue();
            require(unscaled.abs().compareTo(tooLarge) < 0);
            if (precision <= ColumnTypes.INT32_DIGITS) {
                return unscaled.intValue();
            }
            if (precision <= ColumnTypes.INT64_DIGITS) {
                return unscaled.longValue();
            }
            byte[] least = unscaled.toByteArray();
            byte[] fixed = new byte[width];
            Arrays.fill(fixed, (byte) (unscaled.signum() < 0 ? -1 : 0));
            System.arraycopy(least, 0, fixed, width - least.length, least.length);
            return Binary.fromConstantByteArray(fixed);
        };
    }

    private static Binary binary(Object value, Kind kind) {
        if (value instanceof byte[] bytes) {
            require(kind == Kind.BYTES || Utf8.isValid(bytes, 0, bytes.length));
            return Binary.fromConstantByteArray(bytes);
        }
        return Binary.fromConstantByteArray(((String) value).getBytes(UTF_8));
    }

    private static long timestamp(Instant time, Column column, boolean truncateToMicros) {
        if (Math.abs(time.getEpochSecond()) >= MOST_SECONDS) {
            throw misfit(time, column, " It is too far off.");
        }
        if (time.getNano() % 1000 != 0 && !truncateToMicros) {
            throw misfit(time, column, " To drop the nanoseconds, pass " + ExportOption.TRUNCATE_TO_MICROS + ".");
        }
        long micros = time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
        if (column.storedScale() == Column.MICROS) {
            return micros;
        }
        require(micros % 1000 == 0);
        return micros / 1000;
    }

    private static Binary json(ValueType type, Object value) {
        ByteSink json = new ByteSink();
        JsonValues.write(type, value, json);
        return Binary.fromConstantByteArray(json.array(), 0, json.size());
    }

    private static void require(boolean fits) {
        if (!fits) {
            throw new ArithmeticException();
        }
    }
}
