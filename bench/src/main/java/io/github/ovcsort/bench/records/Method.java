package io.github.ovcsort.bench.records;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.reactor.OvcSort;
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
    record Sorter<T>(Function<Order, T> fromOrder, Function<Flux<T>, Flux<T>> sort, Function<T, Order> toOrder) {}

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    Sorter<?> sorter(SortOptions options) {
        return switch (this) {
            case OVC -> ofOrders(OvcSort.by(Order.KEY, options));
            case OVC_BEAN -> {
                SortKey<OrderBean> key = SortKey.asc(OrderBean::getCustomer)
                        .thenDesc(OrderBean::getPlacedAt)
                        .thenAsc(OrderBean::getId);
                yield new Sorter<OrderBean>(OrderBean::of, OvcSort.by(key, options), OrderBean::toOrder);
            }
            case OVC_COMPARATOR -> ofOrders(OvcSort.by(SortKey.comparing(Order.ORDER), options));
            case FLUX_SORT -> ofOrders(orders -> orders.sort(Order.ORDER));
        };
    }

    private static Sorter<Order> ofOrders(Function<Flux<Order>, Flux<Order>> sort) {
        return new Sorter<>(order -> order, sort, order -> order);
    }
}
