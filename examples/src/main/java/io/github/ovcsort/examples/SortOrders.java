package io.github.ovcsort.examples;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.reactor.OvcSort;
import java.io.PrintStream;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.publisher.Flux;

/** Sorts more orders than the heap can hold, prints the first and checks them all. */
final class SortOrders {
    /** The sort is stable, so orders of the same second stay in the order of their ids. */
    private static final Comparator<Order> EXPECTED =
            Comparator.comparing(Order::placedAt).thenComparingLong(Order::id);

    private SortOrders() {}

    static void run(int count, SortOptions options, PrintStream out) {
        Flux<Order> sorted = Order.generate(count).transform(OvcSort.by(Order::placedAt, options));

        AtomicLong seen = new AtomicLong();
        sorted.doOnNext(order -> {
                    if (seen.incrementAndGet() <= 5) {
                        out.println(order);
                    }
                })
                .reduce(SortOrders::requireInOrder)
                .block();
        if (seen.get() != count) {
            throw new IllegalStateException(count + " orders went in, but " + seen + " came out.");
        }
        out.println("Checked: every order came out, by time of placing.");
    }

    private static Order requireInOrder(Order previous, Order next) {
        if (EXPECTED.compare(previous, next) >= 0) {
            throw new IllegalStateException(next + " came after " + previous + ".");
        }
        return next;
    }
}
