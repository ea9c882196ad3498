package io.github.ovcsort.files.internal.group;

import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * Exact sums as bytes. Each has as many decimals as the longest of its terms.
 *
 * <pre>
 * sum = scale unscaled                one byte and eight, if the number fits them
 *     | LARGE scale unscaled          one byte, four, and as many as it takes
 * </pre>
 */
final class Sums {
    private static final byte LARGE = -1;
    private static final int LONG_DIGITS = 18;
    private static final int MEAN_DIGITS = 16;

    private Sums() {}

    /** Writes a few digits with a sign and a point. For any other text it only returns false. */
    static boolean writePlain(Span number, char point, ByteSink sink) {
        boolean negative = number.bytes[number.from] == '-';
        int from = number.from + (negative ? 1 : 0);
        if (number.to - from > LONG_DIGITS) {
            return false;
        }
        long unscaled = 0;
        int scale = 0;
        for (int at = from; at < number.to; at++) {
            byte next = number.bytes[at];
            if (next >= '0' && next <= '9') {
                unscaled = 10 * unscaled + next - '0';
            } else if (next == point) {
                scale = number.to - 1 - at;
            } else {
                return false;
            }
        }
        sink.writeByte(scale);
        sink.writeLong(negative ? -unscaled : unscaled);
        return true;
    }

    static void write(BigDecimal number, ByteSink sink) {
        if (number.scale() <= LONG_DIGITS && number.unscaledValue().bitLength() < Long.SIZE) {
            sink.writeByte(number.scale());
            sink.writeLong(number.unscaledValue().longValue());
            return;
        }
        byte[] unscaled = number.unscaledValue().toByteArray();
        sink.writeByte(LARGE);
        sink.writeInt(number.scale());
        sink.write(unscaled, 0, unscaled.length);
    }

    /** Writes the sum of two. */
    static void add(byte[] a, int aFrom, int aTo, byte[] b, int bFrom, int bTo, ByteSink sink) {
        if (a[aFrom] != LARGE && b[bFrom] != LARGE) {
            int scale = Math.max(a[aFrom], b[bFrom]);
            try {
                long sum = Math.addExact(unscaled(a, aFrom, scale), unscaled(b, bFrom, scale));
                sink.writeByte(scale);
                sink.writeLong(sum);
                return;
            } catch (ArithmeticException overflow) {
                // The general way follows.
            }
        }
        write(read(a, aFrom, aTo).add(read(b, bFrom, bTo)), sink);
    }

    private static long unscaled(byte[] bytes, int from, int scale) {
        long unscaled = Bytes.getLong(bytes, from + 1);
        for (int own = bytes[from]; own < scale; own++) {
            unscaled = Math.multiplyExact(unscaled, 10);
        }
        return unscaled;
    }

    /** Writes a sum as digits, with no exponent. */
    static void print(byte[] bytes, int from, int to, char point, ByteSink sink) {
        if (bytes[from] == LARGE) {
            sink.writeAscii(read(bytes, from, to).toPlainString().replace('.', point));
            return;
        }
        int scale = bytes[from];
        long rest = Bytes.getLong(bytes, from + 1);
        if (rest < 0) {
            sink.writeByte('-');
        }
        int digits = 1;
        for (long above = rest / 10; above != 0 || digits <= scale; above /= 10) {
            digits++;
        }
        int length = digits + (scale > 0 ? 1 : 0);
        byte[] target = sink.reserve(length);
        int at = sink.size() + length;
        for (int place = 0; place < digits; place++, rest /= 10) {
            if (place == scale && scale > 0) {
                target[--at] = (byte) point;
            }
            target[--at] = (byte) ('0' + Math.abs(rest % 10));
        }
        sink.setSize(sink.size() + length);
    }

    /** Writes a sum divided by a count: rounded to 16 digits, or to one more than a longer sum has. */
    static void printMean(byte[] bytes, int from, int to, long count, char point, ByteSink sink) {
        BigDecimal sum = read(bytes, from, to);
        MathContext digits = new MathContext(Math.max(MEAN_DIGITS, sum.precision() + 1), RoundingMode.HALF_EVEN);
        sink.writeAscii(
                sum.divide(BigDecimal.valueOf(count), digits).toPlainString().replace('.', point));
    }

    private static BigDecimal read(byte[] bytes, int from, int to) {
        if (bytes[from] != LARGE) {
            return BigDecimal.valueOf(Bytes.getLong(bytes, from + 1), bytes[from]);
        }
        int digits = from + 1 + Integer.BYTES;
        return new BigDecimal(new BigInteger(bytes, digits, to - digits), Bytes.getInt(bytes, from + 1));
    }
}
