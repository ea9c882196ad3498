package io.github.ovcsort.bench.records;

import java.time.Instant;

/** An {@link Order} as a bean. */
public final class OrderBean {
    private String customer = "";
    private Instant placedAt = Instant.EPOCH;
    private long id;
    private int quantity;
    private double total;

    static OrderBean of(Order order) {
        OrderBean bean = new OrderBean();
        bean.setCustomer(order.customer());
        bean.setPlacedAt(order.placedAt());
        bean.setId(order.id());
        bean.setQuantity(order.quantity());
        bean.setTotal(order.total());
        return bean;
    }

    Order toOrder() {
        return new Order(customer, placedAt, id, quantity, total);
    }

    public String getCustomer() {
        return customer;
    }

    public void setCustomer(String customer) {
        this.customer = customer;
    }

    public Instant getPlacedAt() {
        return placedAt;
    }

    public void setPlacedAt(Instant placedAt) {
        this.placedAt = placedAt;
    }

    public long getId() {
        return id;
    }

    public void setId(long id) {
        this.id = id;
    }

    public int getQuantity() {
        return quantity;
    }

    public void setQuantity(int quantity) {
        this.quantity = quantity;
    }

    public double getTotal() {
        return total;
    }

    public void setTotal(double total) {
        this.total = total;
    }
}
