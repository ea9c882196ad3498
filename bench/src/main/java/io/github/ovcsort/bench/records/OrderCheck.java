package io.github.ovcsort.bench.records;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks a stream of orders as it passes. No two keys are equal, so only one result is right. */
final class OrderCheck implements Consumer<Order> {
    private @Nullable Order previous;
    private long sumOfDigests;

    /** The sum for the orders numbered from {@code first}, which does not depend on their order. */
    static long sumOfDigests(int first, int count) {
        return IntStream.range(first, first + count)
                .mapToLong(number -> Order.numbered(number).digest())
                .sum();
    }

    @Override
    public void accept(Order order) {
        if (previous != null && Order.ORDER.compare(previous, order) >= 0) {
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
