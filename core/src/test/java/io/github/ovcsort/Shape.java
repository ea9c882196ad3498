package io.github.ovcsort;

import java.util.Locale;
import java.util.Random;

/** Orders of arrival that take different ways through the radix sort and the trees. */
public enum Shape {
    RANDOM,
    DESCENDING,
    NEARLY_SORTED,
    ALL_EQUAL,
    LONG_COMMON_PREFIX,
    /** Short keys over two letters and NUL, so that many are equal or extend each other. */
    NESTED;

    public String key(int number, Random random) {
        return switch (this) {
            case RANDOM -> Long.toString(random.nextLong(), 36);
            case DESCENDING -> digits(10_000_000 - number);
            case NEARLY_SORTED -> digits(number + random.nextInt(20));
            case ALL_EQUAL -> "the same key";
            case LONG_COMMON_PREFIX ->
                "https://example.org/a/long/path/" + random.nextInt(3) + "/to/the/item/" + random.nextInt(50_000);
            case NESTED ->
                random.ints(random.nextInt(16), 0, 8)
                        .collect(
                                StringBuilder::new,
                                (text, i) -> text.append("aaaabbb\0".charAt(i)),
                                StringBuilder::append)
                        .toString();
        };
    }

    /** Whether replacement selection turns it into one run. */
    public boolean isOneRun() {
        return this == NEARLY_SORTED || this == ALL_EQUAL;
    }

    private static String digits(int value) {
        return String.format(Locale.ROOT, "%09d", value);
    }
}
