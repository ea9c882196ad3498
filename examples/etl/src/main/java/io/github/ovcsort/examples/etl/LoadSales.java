package io.github.ovcsort.examples.etl;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.examples.etl.Shop.Customer;
import io.github.ovcsort.examples.etl.Shop.Order;
import io.github.ovcsort.examples.etl.Shop.Sale;
import io.github.ovcsort.files.Csv;
import io.github.ovcsort.reactor.JoinType;
import io.github.ovcsort.reactor.OvcSort;
import io.github.ovcsort.reactor.SortedFlux;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Keeps the last version of each order, finds its customer, and inserts the result as fast as a database allows. */
public final class LoadSales {
    static final int BATCH = 500;

    private LoadSales() {}

    public static void main(String[] args) throws IOException {
        Path directory = Files.createDirectories(Path.of(args[0]));
        Path orders = directory.resolve("orders.csv");
        Path customers = directory.resolve("customers.csv");
        Csv.write(Shop.orderVersions(), orders)
                .then(Csv.write(Shop.customers(), customers))
                .block();
        System.out.printf(
                "Loading %d MiB of CSV in a heap of %d MiB.%n",
                (Files.size(orders) + Files.size(customers)) >> 20,
                Runtime.getRuntime().maxMemory() >> 20);

        try (SlowDatabase database = SlowDatabase.createIn(directory)) {
            Audit audit = new Audit();
            load(orders, customers, database, audit).block();
            audit.check(database.sales());
        }
    }

    private static Mono<Void> load(Path orderFile, Path customerFile, SlowDatabase database, Audit audit) {
        SortOptions options = SortOptions.defaults().memory("4MiB").onFinish(audit::sortFinished);

        Flux<Order> orders = Csv.read(orderFile, Order.class)
                .transform(OvcSort.by(Order::id, options).distinct(Keep.LAST))
                .transform(OvcSort.by(Order::customerId, options))
                .doOnNext(order -> audit.orderSorted());
        Flux<Customer> customers = Csv.read(customerFile, Customer.class).transform(OvcSort.by(Customer::id, options));

        // concatMap asks for a batch only when the one before is stored. Until then the rest waits on disk.
        return SortedFlux.join(orders, Order::customerId, customers, Customer::id, JoinType.LEFT)
                .map(pair -> Sale.of(requireNonNull(pair.left()), pair.right()))
                .buffer(BATCH)
                .concatMap(database::insert)
                .doOnNext(audit::rowsStored)
                .then();
    }
}
