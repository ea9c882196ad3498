package io.github.ovcsort.examples.etl;

import java.time.Instant;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** The made-up data. Every row follows from its id, so the right result is known without sorting or joining. */
final class Shop {
    static final int ORDERS = 200_000;
    private static final int VERSIONS = 5;
    private static final int CUSTOMERS = 150_000;
    private static final Instant START = Instant.parse("2025-01-01T00:00:00Z");

    record Order(int id, int customerId, String product, long cents, Instant changedAt) {}

    record Customer(int id, String name, String email) {}

    record Sale(int orderId, String customer, long cents) {
        static Sale of(Order order, @Nullable Customer customer) {
            return new Sale(order.id(), customer == null ? "unknown" : customer.name(), order.cents());
        }
    }

    private Shop() {}

    /** Each order several times, with another price in each version. */
    static Flux<Order> orderVersions() {
        return Flux.range(1, VERSIONS).concatMap(version -> scattered(ORDERS).map(id -> order(id, version)));
    }

    static Flux<Customer> customers() {
        return scattered(CUSTOMERS).map(Shop::customer);
    }

    static Sale expectedSale(int orderId) {
        Order last = order(orderId, VERSIONS);
        return Sale.of(last, last.customerId() < CUSTOMERS ? customer(last.customerId()) : null);
    }

    /** About one order in a hundred names a customer who is not in the file. */
    private static Order order(int id, int version) {
        SplittableRandom random = new SplittableRandom(id);
        return new Order(
                id,
                random.nextInt(CUSTOMERS + CUSTOMERS / 100),
                "product-" + random.nextInt(10_000),
                random.nextLong(100, 100_000) + version,
                START.plusSeconds((long) version * ORDERS + id));
    }

    private static Customer customer(int id) {
        return new Customer(id, "Customer " + id, "customer-" + id + "@example.com");
    }

    /** Each number below {@code count} once, out of order: the step is a prime that does not divide it. */
    private static Flux<Integer> scattered(int count) {
        return Flux.range(0, count).map(i -> (int) (i * 104_729L % count));
    }
}
