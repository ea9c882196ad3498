package io.github.ovcsort.files.internal.key.gnu;

import io.github.ovcsort.files.internal.key.value.NumberKeys;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/**
 * The order of {@code sort -g}: what is no number, then NaN, then numbers as C's {@code strtold} reads them on x86, with a
 * mantissa of 64 bits.
 *
 * <p>Decimals of up to 18 digits are all different there, so they are written as they stand. Any other number is rounded to
 * that mantissa, and written as a decimal that rounds to the same: the one of 18 digits, if there is one.
 */
final class FloatKeys {
    private static final int NO_NUMBER = 0x10;
    private static final int NAN = 0x11;
    private static final int NEGATIVE_NAN = 0x12;

    private static final int SAFE_DIGITS = 18;
    private static final int SAFE_EXPONENT = 4000;
    private static final int UNIQUE_DIGITS = 24;
    private static final int MANTISSA_BITS = 64;
    private static final int LOWEST_BIT = -16445;
    private static final int HIGHEST_BIT = 16383;

    /** No tie between two neighbours has more digits. Further ones count only as being there or not. */
    private static final int MOST_DIGITS = 12_000;

    private FloatKeys() {}

    /** It may move {@code text}. */
    static void write(Span text, ByteSink sink) {
        byte[] bytes = text.bytes;
        int from = text.from;
        while (from < text.to && (bytes[from] == ' ' || (bytes[from] >= '\t' && bytes[from] <= '\r'))) {
            from++;
        }
        boolean negative = from < text.to && bytes[from] == '-';
        int at = negative || (from < text.to && bytes[from] == '+') ? from + 1 : from;
        if (startsWith(text, at, "inf")) {
            sink.writeByte(negative ? NumberKeys.NEGATIVE_INFINITY : NumberKeys.INFINITY);
        } else if (startsWith(text, at, "nan")) {
            sink.writeByte(negative ? NEGATIVE_NAN : NAN);
        } else if (startsWith(text, at, "0x") && endOfMantissa(text, at + 2, 16) > at + 2) {
            writeRounded(text, at + 2, 16, negative, sink);
        } else {
            writeDecimal(text, from, at, sink);
        }
    }

    private static void writeDecimal(Span text, int sign, int digits, ByteSink sink) {
        int mantissaEnd = endOfMantissa(text, digits, 10);
        int end = endOfExponent(text, mantissaEnd, "e");
        if (mantissaEnd == digits) {
            sink.writeByte(NO_NUMBER);
        } else if (isSafe(text.bytes, digits, mantissaEnd, exponent(text.bytes, mantissaEnd, end))) {
            NumberKeys.writePlain(text.set(text.bytes, sign, end), '.', sink);
        } else {
            writeRounded(text, digits, 10, text.bytes[sign] == '-', sink);
        }
    }

    private static boolean isSafe(byte[] bytes, int from, int to, long exponent) {
        int digits = 0;
        int significant = 0;
        for (int at = from; at < to; at++) {
            digits += bytes[at] == '.' || (digits == 0 && bytes[at] == '0') ? 0 : 1;
            significant = bytes[at] > '0' ? digits : significant;
        }
        return significant <= SAFE_DIGITS && Math.abs(exponent) + to - from <= SAFE_EXPONENT;
    }

    private static boolean startsWith(Span text, int at, String word) {
        for (int i = 0; i < word.length(); i++) {
            if (at + i >= text.to || Character.toLowerCase((int) text.bytes[at + i] & 0xFF) != word.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** Digits around one point. Without a digit it returns {@code from}. */
    private static int endOfMantissa(Span text, int from, int radix) {
        int at = from;
        int points = 0;
        for (; at < text.to; at++) {
            if (text.bytes[at] == '.' && points == 0) {
                points++;
            } else if (Character.digit(text.bytes[at] & 0xFF, radix) < 0) {
                break;
            }
        }
        return at - from > points ? at : from;
    }

    private static int endOfExponent(Span text, int from, String letter) {
        if (!startsWith(text, from, letter)) {
            return from;
        }
        int digits = from + (startsWith(text, from + 1, "-") || startsWith(text, from + 1, "+") ? 2 : 1);
        int end = NumberKeys.skipDigits(text.bytes, digits, text.to);
        return end > digits ? end : from;
    }

    private static long exponent(byte[] bytes, int from, int to) {
        long value = 0;
        for (int at = from + 1; at < to; at++) {
            value = NumberKeys.isDigit(bytes[at]) ? Math.min(1L << 40, 10 * value + bytes[at] - '0') : 0;
        }
        return to > from && bytes[from + 1] == '-' ? -value : value;
    }

    private static void writeRounded(Span text, int from, int radix, boolean negative, ByteSink sink) {
        Binary value = read(text, from, radix);
        if (value.mantissa.signum() == 0) {
            sink.writeByte(NumberKeys.ZERO);
        } else if (value.exponent + value.mantissa.bitLength() - 1 > HIGHEST_BIT) {
            sink.writeByte(negative ? NumberKeys.NEGATIVE_INFINITY : NumberKeys.INFINITY);
        } else {
            NumberKeys.writePlain(text.set((negative ? "-" : "") + value.toDecimal()), '.', sink);
        }
    }

    private static Binary read(Span text, int from, int radix) {
        int to = endOfMantissa(text, from, radix);
        StringBuilder digits = new StringBuilder();
        long shift = 0;
        boolean fraction = false;
        boolean inexact = false;
        for (int at = from; at < to; at++) {
            char next = (char) text.bytes[at];
            if (next == '.') {
                fraction = true;
                continue;
            }
            shift -= fraction ? 1 : 0;
            if (digits.length() == MOST_DIGITS) {
                inexact |= next != '0';
                shift++;
            } else if (next != '0' || digits.length() > 0) {
                digits.append(next);
            }
        }
        BigInteger mantissa = new BigInteger(digits.append(inexact ? '1' : '0').toString(), radix);
        long exponent = exponent(text.bytes, to, endOfExponent(text, to, radix == 16 ? "p" : "e"));
        return radix == 16
                ? Binary.of(mantissa, 2, exponent + 4 * (shift - 1))
                : Binary.of(mantissa, 10, exponent + shift - 1);
    }

    /** An odd mantissa, or zero, times a power of two. */
    private record Binary(BigInteger mantissa, int exponent) {
        private static final Binary ZERO = new Binary(BigInteger.ZERO, 0);

        /** Rounds {@code digits} times a power of {@code base} to the nearest, and a tie to the even one. */
        static Binary of(BigInteger digits, int base, long power) {
            double bits = digits.bitLength() + power * Math.log(base) / Math.log(2);
            if (digits.signum() == 0 || bits < LOWEST_BIT - 2) {
                return ZERO;
            }
            if (bits > HIGHEST_BIT + 3) {
                return new Binary(BigInteger.ONE, HIGHEST_BIT + 1);
            }
            BigInteger scale = BigInteger.valueOf(base).pow((int) Math.abs(power));
            return power < 0 ? divide(digits, scale) : divide(digits.multiply(scale), BigInteger.ONE);
        }

        private static Binary divide(BigInteger above, BigInteger below) {
            int shift = above.bitLength() - below.bitLength() - MANTISSA_BITS - 2;
            BigInteger[] parts =
                    above.shiftLeft(Math.max(0, -shift)).divideAndRemainder(below.shiftLeft(Math.max(0, shift)));
            int dropped = Math.max(parts[0].bitLength() - MANTISSA_BITS, LOWEST_BIT - shift);
            BigInteger kept = parts[0].shiftRight(dropped);
            boolean tie = parts[1].signum() == 0 && parts[0].getLowestSetBit() == dropped - 1;
            if (parts[0].testBit(dropped - 1) && (!tie || kept.testBit(0))) {
                kept = kept.add(BigInteger.ONE);
            }
            int zeros = kept.getLowestSetBit();
            return zeros < 0 ? ZERO : new Binary(kept.shiftRight(zeros), shift + dropped + zeros);
        }

        BigDecimal toDecimal() {
            BigDecimal exact = exponent >= 0
                    ? new BigDecimal(mantissa.shiftLeft(exponent))
                    : new BigDecimal(mantissa.multiply(BigInteger.valueOf(5).pow(-exponent)), -exponent);
            BigDecimal brief = exact.round(new MathContext(SAFE_DIGITS));
            return equals(of(brief.unscaledValue(), 10, -(long) brief.scale()))
                    ? brief
                    : exact.round(new MathContext(UNIQUE_DIGITS));
        }
    }
}
