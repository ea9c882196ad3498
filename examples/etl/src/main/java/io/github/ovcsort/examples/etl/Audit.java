package io.github.ovcsort.examples.etl;

import io.github.ovcsort.SortStats;
import io.github.ovcsort.examples.etl.Shop.Sale;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.publisher.Flux;

/** Watches the load, and fails unless the sorts spilled, demand stayed bounded and the table is right. */
final class Audit {
    /** The batch being stored, and the most that {@code SortedFlux} reads ahead. */
    private static final int MOST_IN_FLIGHT = LoadSales.BATCH + 256;

    private final List<SortStats> sorts = new CopyOnWriteArrayList<>();
    private final AtomicLong inFlight = new AtomicLong();
    private final AtomicLong peakInFlight = new AtomicLong();

    void sortFinished(SortStats stats) {
        sorts.add(stats);
    }

    void orderSorted() {
        peakInFlight.accumulateAndGet(inFlight.incrementAndGet(), Math::max);
    }

    void rowsStored(long rows) {
        inFlight.addAndGet(-rows);
    }

    void check(Flux<Sale> table) {
        sorts.forEach(System.out::println);
        require(sorts.stream().filter(sort -> sort.runs() > 0).count() == 3, "Not all three sorts spilled.");

        System.out.printf("At most %,d orders were between the last sort and the database.%n", peakInFlight.get());
        require(peakInFlight.get() <= MOST_IN_FLIGHT, "That is over the bound of " + MOST_IN_FLIGHT + ".");

        BitSet missing = new BitSet();
        missing.set(0, Shop.ORDERS);
        for (Sale sale : table.toIterable()) {
            Sale expected = Shop.expectedSale(sale.orderId());
            require(sale.equals(expected), "The table has " + sale + " in place of " + expected + ".");
            require(missing.get(sale.orderId()), "The table has one row too many: " + sale + ".");
            missing.clear(sale.orderId());
        }
        require(missing.isEmpty(), "The table lacks " + missing.cardinality() + " orders.");
        System.out.printf("The table has the last version of all %,d orders, with their customers.%n", Shop.ORDERS);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalStateException(otherwise);
        }
    }
}
