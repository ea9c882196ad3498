package io.github.ovcsort.bench.records;

import java.util.Comparator;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks a stream of orders as it passes. */
final class OrderCheck implements Consumer<Order> {
    private final Comparator<Order> comparator;
    private @Nullable Order previous;
    private long sumOfDigests;

    OrderCheck(OrderBy by) {
        this.comparator = by.comparator();
    }

    /** The sum for the orders numbered from {@code first}, which does not depend on their order. */
    static long sumOfDigests(int first, int count) {
        return IntStream.range(first, first + count)
                .mapToLong(number -> Order.numbered(number).digest())
                .sum();
    }

    @Override
    public void accept(Order order) {
        if (previous != null && comparator.compare(previous, order) > 0) {
            throw new IllegalStateException(order + " came after " + previous);
        }
        previous = order;
        sumOfDigests += order.digest();
    }

    void requireSum(long expected) {
        if (sumOfDigests != expected) {
            throw new IllegalStateException("The orders that came out are not those that went in.");
        }
    }
}
