package io.github.ovcsort.files.internal.key.value;

import io.github.ovcsort.files.internal.key.value.KeyRules.DecimalMark;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;

/** Sizes such as {@code 900K}, {@code 1.5 GiB} or {@code 2MB}, by their exact bytes. Only {@code KB} to {@code EB} count in 1,000s. */
public final class SizeKeys {
    private static final String PREFIXES = "kmgtpe";

    /** The most digits that the largest multiplier adds. */
    private static final int GROWTH = 19;

    private final ByteSink digits = new ByteSink();
    private final Span number = new Span();

    /** Writes the size, or returns false and writes nothing if {@code text} is not one. */
    public boolean write(Span text, DecimalMark mark, ByteSink sink) {
        byte[] bytes = text.bytes;
        int end = text.to;
        boolean inBytes = end > text.from && (bytes[end - 1] | 0x20) == 'b';
        end -= inBytes ? 1 : 0;
        boolean binary = end > text.from && (bytes[end - 1] | 0x20) == 'i';
        end -= binary ? 1 : 0;
        int power = end > text.from ? PREFIXES.indexOf(bytes[end - 1] | 0x20) + 1 : 0;
        number.set(bytes, text.from, power > 0 ? end - 1 : end).trim();
        if (power == 0) {
            return !binary && NumberKeys.write(number, mark, sink);
        }
        long multiplier = 1;
        for (int i = 0; i < power; i++) {
            multiplier *= inBytes && !binary ? 1000 : 1024;
        }
        char point = mark == DecimalMark.COMMA ? ',' : '.';
        return (multiply(multiplier, point) || (NumberKeys.undress(number, mark) && multiply(multiplier, point)))
                && NumberKeys.writePlain(number, point, sink);
    }

    /** Multiplies a plain decimal as on paper, from its last digit, and points {@link #number} at the product. */
    private boolean multiply(long multiplier, char point) {
        byte[] bytes = number.bytes;
        boolean signed = !number.isEmpty() && (bytes[number.from] == '-' || bytes[number.from] == '+');
        int end = number.length() + GROWTH + 1;
        byte[] product = digits.reserve(end);
        int start = end;
        long carry = 0;
        boolean hasDigit = false;
        for (int at = number.to - 1; at >= number.from + (signed ? 1 : 0); at--) {
            if (bytes[at] == point) {
                product[--start] = (byte) point;
            } else if (NumberKeys.isDigit(bytes[at])) {
                carry += (bytes[at] - '0') * multiplier;
                product[--start] = (byte) ('0' + Long.remainderUnsigned(carry, 10));
                carry = Long.divideUnsigned(carry, 10);
                hasDigit = true;
            } else {
                return false;
            }
        }
        for (; carry > 0; carry /= 10) {
            product[--start] = (byte) ('0' + carry % 10);
        }
        if (signed) {
            product[--start] = bytes[number.from];
        }
        number.set(product, start, end);
        return hasDigit;
    }
}
