package io.github.ovcsort.internal.bytes;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes in bytes, as people write them. */
public final class Sizes {
    public static final int KIB = 1024;
    public static final int MIB = 1024 * KIB;

    private static final List<String> UNITS = List.of("B", "KiB", "MiB", "GiB", "TiB");
    private static final Pattern SIZE =
            Pattern.compile("(\\d{1,19}(?:\\.\\d{1,9})?)\\s*(?:B?|([KMGT])(IB|I|B)?)", Pattern.CASE_INSENSITIVE);

    private Sizes() {}

    /** Reads a size. {@code 64MiB} and {@code 64M} count in powers of 1,024, and {@code 64MB} in powers of 1,000. */
    public static long parse(String text) {
        Matcher size = SIZE.matcher(text.strip());
        if (size.matches()) {
            String unit = size.group(2);
            int power = unit == null ? 0 : "KMGT".indexOf(unit.toUpperCase(Locale.ROOT)) + 1;
            BigDecimal base = BigDecimal.valueOf("B".equalsIgnoreCase(size.group(3)) ? 1000 : KIB);
            BigDecimal bytes = new BigDecimal(size.group(1)).multiply(base.pow(power));
            if (bytes.compareTo(BigDecimal.valueOf(Long.MAX_VALUE)) <= 0) {
                return bytes.longValue();
            }
        }
        throw new IllegalArgumentException(
                Texts.quote(text) + " is not a size. Write a number and a unit, such as 512KiB, 64MiB or 2GiB.");
    }

    /** Writes a size to one decimal. It rounds up, so that a size given as advice is enough. */
    public static String format(long bytes) {
        int power = 0;
        while (power + 1 < UNITS.size() && bytes >> (10 * (power + 1)) > 0) {
            power++;
        }
        BigDecimal amount =
                BigDecimal.valueOf(bytes).divide(BigDecimal.valueOf(1L << (10 * power)), 1, RoundingMode.CEILING);
        return amount.stripTrailingZeros().toPlainString() + " " + UNITS.get(power);
    }

    /** Writes a count with thousands separators, the same in every locale. */
    public static String count(long count) {
        return String.format(Locale.ROOT, "%,d", count);
    }

    /** Writes a count and what it counts. */
    public static String count(long count, String one, String many) {
        return count(count) + " " + (count == 1 ? one : many);
    }
}
