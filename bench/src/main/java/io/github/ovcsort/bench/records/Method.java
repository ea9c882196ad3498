package io.github.ovcsort.bench.records;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.reactor.OvcSort;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/** The ways to sort orders. All give the same order. */
public enum Method {
    OVC,
    OVC_BEAN,
    OVC_COMPARATOR,
    FLUX_SORT;

    /** A sort of elements of type {@code T}, with the conversions between those and orders. */
    record Sorter<T>(Function<Order, T> fromOrder, Function<Flux<T>, Flux<T>> sort, Function<T, Order> toOrder) {
        /** Makes the orders with these numbers as they are requested, and sorts them. */
        Flux<Order> sorted(int first, int count) {
            return Flux.range(first, count)
                    .map(number -> fromOrder.apply(Order.numbered(number)))
                    .transform(sort)
                    .map(toOrder);
        }
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Sorter<?> sorter(OrderBy by, SortOptions options) {
        Comparator<Order> comparator = by.comparator();
        return switch (this) {
            case OVC -> ofOrders(OvcSort.by(by.key(), options));
            case OVC_BEAN ->
                new Sorter<OrderBean>(OrderBean::of, OvcSort.by(by.keyOfBeans(), options), OrderBean::toOrder);
            case OVC_COMPARATOR -> ofOrders(OvcSort.by(SortKey.comparing(comparator), options));
            case FLUX_SORT -> ofOrders(orders -> orders.sort(comparator));
        };
    }

    private static Sorter<Order> ofOrders(Function<Flux<Order>, Flux<Order>> sort) {
        return new Sorter<>(order -> order, sort, order -> order);
    }
}
