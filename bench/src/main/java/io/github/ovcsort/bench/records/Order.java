package io.github.ovcsort.bench.records;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.stream.IntStream;

/** The element that is sorted. */
public record Order(String customer, Instant placedAt, long id, int quantity, double total) {
    private static final byte[][] CUSTOMERS = IntStream.range(0, 10_000)
            .mapToObj(number -> ("customer-" + (10_000 + number)).getBytes(ISO_8859_1))
            .toArray(byte[][]::new);
    private static final long YEAR_START = Instant.parse("2025-01-01T00:00:00Z").toEpochMilli();
    private static final long YEAR_MILLIS = 365L * 24 * 60 * 60 * 1000;

    /** A random order that follows from its number. Like one that was parsed, it has a String of its own. */
    public static Order numbered(int number) {
        long id = mix(number + 1L);
        long bits = mix(id) >>> 1;
        return new Order(
                new String(CUSTOMERS[Math.floorMod(id, CUSTOMERS.length)], ISO_8859_1),
                Instant.ofEpochMilli(YEAR_START + bits % YEAR_MILLIS),
                id,
                1 + (int) (bits >>> 59),
                (double) ((bits >>> 40) % 100_000) / 100);
    }

    /** A hash of all the fields, mixed so that a sum of digests notices a field that moved to another order. */
    long digest() {
        return mix(id + hashCode());
    }

    /** One-to-one, so no two orders have the same id. */
    private static long mix(long value) {
        long mixed = value * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 32)) * 0xBF58476D1CE4E5B9L;
        return mixed ^ (mixed >>> 29);
    }
}
