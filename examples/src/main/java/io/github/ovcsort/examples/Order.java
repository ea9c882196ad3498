package io.github.ovcsort.examples;

import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import reactor.core.publisher.Flux;

/** An ordinary record. It needs no annotation and no codec to be sorted. */
public record Order(long id, String customer, String country, Instant placedAt, long cents) {
    private static final List<String> COUNTRIES = List.of("BR", "DE", "FR", "GB", "IN", "JP", "PL", "US");
    private static final Instant YEAR_START = Instant.parse("2025-01-01T00:00:00Z");
    private static final long YEAR_SECONDS = 365L * 24 * 60 * 60;

    /** Orders placed at random times of one year, with ids from 1. They are the same on every run. */
    public static Flux<Order> generate(int count) {
        return Flux.range(1, count).map(Order::withId);
    }

    private static Order withId(int id) {
        SplittableRandom random = new SplittableRandom(id);
        return new Order(
                id,
                "customer-" + random.nextInt(100_000, 1_000_000),
                COUNTRIES.get(random.nextInt(COUNTRIES.size())),
                YEAR_START.plusSeconds(random.nextLong(YEAR_SECONDS)),
                random.nextLong(100, 100_000));
    }
}
