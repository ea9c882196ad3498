package io.github.ovcsort.bench.store;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.bench.records.Order;
import io.github.ovcsort.reactor.OvcSort;
import io.github.ovcsort.reactor.SortedFlux;
import io.github.ovcsort.reactor.SortedStore;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import reactor.core.publisher.Flux;

/** Times a sort of orders, the building of their store, or a look-up in it. */
public enum Storing {
    SORT,
    BUILD,
    PAGE,
    GET;

    private static final SortKey<Order> KEY =
            SortKey.asc(Order::customer).thenDesc(Order::placedAt).thenAsc(Order::id);
    private static final Comparator<Order> ORDER = Comparator.comparing(Order::customer)
            .thenComparing(Order::placedAt, Comparator.reverseOrder())
            .thenComparingLong(Order::id);
    private static final int LOOK_UPS = 20_000;
    private static final int PAGE_SIZE = 50;

    /** The arguments are a constant and the number of orders. */
    public static void main(String[] args) {
        Storing work = valueOf(args[0]);
        int count = Integer.parseInt(args[1]);
        OvcSort<Order> sort = OvcSort.<Order>by(KEY).memory("64MiB");
        Flux<Order> orders = Flux.range(0, count).map(Order::numbered);
        long start = System.nanoTime();
        if (work == SORT) {
            long sorted = orders.transform(sort).count().blockOptional().orElseThrow();
            Stopwatch.report((double) (System.nanoTime() - start));
            require(sorted == count);
            return;
        }
        try (SortedStore<Order> store = sort.store(orders).blockOptional().orElseThrow()) {
            work.report(store, System.nanoTime() - start);
            require(store.size() == count);
        }
    }

    private void report(SortedStore<Order> store, long buildNanos) {
        SplittableRandom random = new SplittableRandom(1);
        int count = (int) store.size();
        switch (this) {
            case PAGE ->
                Stopwatch.reportWarm(
                        LOOK_UPS,
                        unused -> listOf(store.page(random.nextInt(count - PAGE_SIZE), PAGE_SIZE)),
                        page -> require(
                                page.size() == PAGE_SIZE && ORDER.compare(page.get(0), page.get(PAGE_SIZE - 1)) < 0));
            case GET ->
                Stopwatch.reportWarm(
                        LOOK_UPS, unused -> finds(store, Order.numbered(random.nextInt(count))), Storing::require);
            default -> {
                Stopwatch.report((double) buildNanos);
                Flux<Order> checked = store.all().transform(SortedFlux.check(KEY));
                require(checked.count().blockOptional().orElseThrow() == count);
            }
        }
    }

    private static boolean finds(SortedStore<Order> store, Order order) {
        return listOf(store.get(order.customer(), order.placedAt(), order.id())).equals(List.of(order));
    }

    private static List<Order> listOf(Flux<Order> orders) {
        return orders.collectList().blockOptional().orElseThrow();
    }

    static void require(boolean isRight) {
        if (!isRight) {
            throw new IllegalStateException("The result is wrong.");
        }
    }
}
