package io.github.ovcsort.bench.records;

import io.github.ovcsort.SortKey;
import java.util.Comparator;

/** An order of orders, in the form that each contender takes. */
public enum OrderBy {
    TIME,
    /** By customer, and then the latest first. */
    COMPOUND;

    SortKey<Order> key() {
        return this == TIME
                ? SortKey.asc(Order::placedAt)
                : SortKey.asc(Order::customer).thenDesc(Order::placedAt);
    }

    SortKey<OrderBean> keyOfBeans() {
        return this == TIME
                ? SortKey.asc(OrderBean::getPlacedAt)
                : SortKey.asc(OrderBean::getCustomer).thenDesc(OrderBean::getPlacedAt);
    }

    Comparator<Order> comparator() {
        return this == TIME
                ? Comparator.comparing(Order::placedAt)
                : Comparator.comparing(Order::customer).thenComparing(Order::placedAt, Comparator.reverseOrder());
    }
}
