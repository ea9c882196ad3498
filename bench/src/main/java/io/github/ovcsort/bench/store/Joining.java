package io.github.ovcsort.bench.store;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.bench.records.Order;
import io.github.ovcsort.reactor.JoinType;
import io.github.ovcsort.reactor.Joined;
import io.github.ovcsort.reactor.OvcSort;
import io.github.ovcsort.reactor.SortedFlux;
import java.util.Objects;
import reactor.core.publisher.Flux;

/** Times an inner join of orders with their customers, both unsorted, in 64 MiB. */
public enum Joining {
    ONE_CALL,
    /** The larger side has the larger budget. */
    TWO_SORTS;

    /** Shares no factor with a power of ten, so it shuffles the customers. */
    private static final long STRIDE = 2_654_435_761L;

    /** The right side of the join. */
    public record Customer(long id, String name, String city) {}

    /** The arguments are a constant, the records on both sides together, and of how many orders one has a customer. */
    public static void main(String[] args) {
        int customerCount = Integer.parseInt(args[1]) / 10;
        long ids = customerCount * Long.parseLong(args[2]);
        Flux<Order> orders = Flux.range(0, 9 * customerCount).map(Order::numbered);
        Flux<Customer> customers = Flux.range(0, customerCount)
                .map(number ->
                        new Customer(number * STRIDE % customerCount, "customer-" + number, "city-" + number % 100));
        SortKey<Order> left = SortKey.asc(order -> Math.floorMod(order.id(), ids));

        long start = System.nanoTime();
        long pairs = valueOf(args[0])
                .join(orders, left, customers, SortKey.asc(Customer::id))
                .filter(pair ->
                        Math.floorMod(Objects.requireNonNull(pair.left()).id(), ids)
                                == Objects.requireNonNull(pair.right()).id())
                .count()
                .blockOptional()
                .orElseThrow();
        long nanos = System.nanoTime() - start;

        Flux<Order> matched = orders.filter(order -> Math.floorMod(order.id(), ids) < customerCount);
        Storing.require(pairs == matched.count().blockOptional().orElseThrow());
        Stopwatch.report((double) nanos);
    }

    private Flux<Joined<Order, Customer>> join(
            Flux<Order> orders, SortKey<Order> left, Flux<Customer> customers, SortKey<Customer> right) {
        SortOptions options = SortOptions.defaults().pool(MemoryPool.of("64MiB"));
        if (this == ONE_CALL) {
            return OvcSort.join(orders, left, customers, right, JoinType.INNER, options.memory("64MiB"));
        }
        return SortedFlux.join(
                orders.transform(OvcSort.by(left, options.memory("48MiB"))),
                left,
                customers.transform(OvcSort.by(right, options.memory("16MiB"))),
                right,
                JoinType.INNER,
                options);
    }
}
