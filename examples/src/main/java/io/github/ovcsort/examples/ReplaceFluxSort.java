package io.github.ovcsort.examples;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.reactor.OvcSort;
import java.util.Comparator;
import java.util.concurrent.CompletableFuture;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Writes one order for {@link Flux#sort} and for {@link OvcSort}, and checks that the results are the same. */
public final class ReplaceFluxSort {
    private static final int ORDERS = 300_000;

    private ReplaceFluxSort() {}

    public static void main(String[] args) {
        Flux<Order> orders = Order.generate(ORDERS);
        CompletableFuture<SortStats> finished = new CompletableFuture<>();
        SortOptions options = SortOptions.defaults().memory("1MiB").onFinish(finished::complete);

        // Holds every order on the heap.
        Flux<Order> before = orders.sort(
                Comparator.comparing(Order::country).thenComparing(Order::cents, Comparator.reverseOrder()));

        // Holds 1 MiB, and the rest on disk.
        Flux<Order> after =
                orders.transform(OvcSort.by(SortKey.asc(Order::country).thenDesc(Order::cents), options));

        if (!Boolean.TRUE.equals(Mono.sequenceEqual(before, after).block())) {
            throw new IllegalStateException("The two sorts disagree.");
        }
        SortStats stats = finished.join();
        if (stats.runs() == 0) {
            throw new IllegalStateException("The sort did not spill: " + stats);
        }
        System.out.printf("Flux.sort and OvcSort gave the same %,d orders, ties included.%n%s%n", ORDERS, stats);
    }
}
