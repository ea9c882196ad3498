package io.github.ovcsort.reactor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.Codec;
import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.Keep;
import io.github.ovcsort.KeyType;
import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortPlan;
import io.github.ovcsort.SortStats;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.text.Collator;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Programs are written against these forms. Each has to go on compiling as it stands, and giving this result. */
class CallFormsTest {
    interface HasId {
        long id();
    }

    record Customer(String name) {}

    record Order(long id, Customer customer, String country, BigDecimal total, Instant placedAt) implements HasId {}

    private static final List<Order> ORDERS = List.of(
            new Order(3, new Customer("b"), "PL", new BigDecimal("5"), Instant.ofEpochSecond(30)),
            new Order(1, new Customer("C"), null, new BigDecimal("7"), Instant.ofEpochSecond(40)),
            new Order(2, new Customer("a"), "PL", new BigDecimal("9"), Instant.ofEpochSecond(10)),
            new Order(1, new Customer("d"), "DE", new BigDecimal("1"), Instant.ofEpochSecond(20)));

    private final Flux<Order> orders = Flux.fromIterable(ORDERS);
    private final SortOptions options = SortOptions.defaults();

    @Test
    void theOperator() {
        Function<Flux<Order>, Flux<Order>> reusable = OvcSort.by(Order::id, options);
        SortKey<HasId> ofSupertype = SortKey.desc(HasId::id);

        assertThat(names(orders.transform(reusable))).isEqualTo("Cdab");
        assertThat(names(orders.transform(OvcSort.by(ofSupertype)))).isEqualTo("baCd");
        assertThat(names(orders.transform(OvcSort.by(Order::placedAt)))).isEqualTo("adbC");
        assertThat(names(orders.transform(OvcSort.by(o -> o.customer().name()))))
                .isEqualTo("Cabd");
        assertThat(names(orders.transform(OvcSort.by(o -> LocalDate.ofEpochDay(o.id())))))
                .isEqualTo("Cdab");
        assertThat(names(orders.transform(OvcSort.by(Order::id).memory("16MiB").distinct(Keep.LAST))))
                .isEqualTo("dab");
        assertThat(names(orders.transform(OvcSort.by(SortKey.asc(Order::country).thenDesc(Order::total), options)
                        .limit(100))))
                .isEqualTo("dabC");
        assertThat(names(orders.transform(OvcSort.<Order>by(o -> o.id())
                        .memory(1L << 20)
                        .distinct()
                        .inArrivalOrder())))
                .isEqualTo("bCa");
        assertThat(names(orders.transform(
                        OvcSort.by(Order::id).reduce((a, b) -> b).scheduler(Schedulers.single()))))
                .isEqualTo("dab");
        assertThat(Flux.just(Map.entry("k", 1), Map.entry("k", 2))
                        .transform(OvcSort.<Map.Entry<String, Integer>>by(r -> r.getKey())
                                .distinct(Keep.LAST))
                        .blockLast())
                .isEqualTo(Map.entry("k", 2));
    }

    @Test
    void keys() {
        assertThat(names(SortKey.desc(Order::country).thenAsc(Order::id))).isEqualTo("abdC");
        assertThat(names(SortKey.asc(Order::country).nullsFirst().reversed())).isEqualTo("Cbad");
        assertThat(names(SortKey.asc(Order::id).then(SortKey.asc(Order::total))))
                .isEqualTo("dCab");
        assertThat(names(SortKey.comparing(Comparator.comparing(Order::total)))).isEqualTo("dbCa");
        assertThat(names(SortKey.asc(o -> o.customer().name().getBytes(UTF_8), KeyType.bytes())))
                .isEqualTo("Cabd");
        assertThat(names(SortKey.desc(o -> o.customer().name(), KeyType.codePoints())))
                .isEqualTo("dbaC");
        assertThat(names(SortKey.asc(o -> o.customer().name(), KeyType.collated(Collator.getInstance(Locale.ROOT)))))
                .isEqualTo("abCd");
        assertThat(names(SortKey.asc(Order::id).thenDesc(o -> o.customer().name(), KeyType.ignoringCase())))
                .isEqualTo("dCab");
        assertThat(names(SortKey.asc(Order::id)
                        .thenAsc(Order::customer, KeyType.comparing(Comparator.comparing(Customer::name)))))
                .isEqualTo("Cdab");
    }

    @Test
    void optionsCodecsAndTheBlockingSort(@TempDir Path directory) {
        List<SortStats> reports = new ArrayList<>();
        MemoryPool pool = MemoryPool.of(1 << 20);
        Codec<Customer> customers = Codec.of(c -> c.name().getBytes(UTF_8), b -> new Customer(new String(b, UTF_8)));
        SortOptions all = options.memory(1L << 20)
                .memory("1MiB")
                .pool(MemoryPool.shared())
                .pool(pool)
                .codec(Customer.class, customers)
                .spillTo(directory, directory.resolve("more"))
                .maxSpill(1L << 30)
                .compressed(true)
                .encrypted(true)
                .parallelism(1)
                .onProgress(stats -> {})
                .onFinish(reports::add);

        try (Stream<Order> sorted =
                ExternalSort.by(Order::id, all).distinct().limit(2).sort(ORDERS.stream())) {
            assertThat(names(Flux.fromStream(sorted))).isEqualTo("Ca");
        }
        assertThat(orders.map(Order::customer)
                        .transform(OvcSort.by(Customer::name).codec(customers))
                        .blockFirst())
                .isEqualTo(new Customer("C"));

        SortStats stats = reports.get(0);
        assertThat(stats.outcome()).isEqualTo(SortStats.Outcome.COMPLETED);
        assertThat(List.of(stats.recordsIn(), stats.recordsOut(), stats.runs(), stats.spilledBytes()))
                .containsExactly(4L, 2L, 0L, 0L);
        assertThat(stats.mergePasses() + pool.usedBytes() + pool.peakBytes()).isZero();
        assertThat(stats.peakMemoryBytes()).isPositive();
        SortPlan plan = all.plan(100_000L, 100);
        assertThat(plan.runs() * plan.mergePasses() * plan.spilledBytes()).isPositive();
        assertThat(plan.memoryForOnePass()).isLessThan(plan.memoryForNoSpill());
    }

    @Test
    void orderedStreams() {
        Flux<Order> byId = orders.transform(OvcSort.by(Order::id));
        SortKey<HasId> key = SortKey.asc(HasId::id);
        List<Order> late = new ArrayList<>();

        assertThat(names(SortedFlux.merge(Order::id, List.of(byId, byId.take(1)))))
                .isEqualTo("CdCab");
        assertThat(names(SortedFlux.merge(key, List.of(byId)))).isEqualTo("Cdab");
        assertThat(names(byId.transform(SortedFlux.check(Order::id)))).isEqualTo("Cdab");
        assertThat(names(byId.transform(SortedFlux.check(o -> o.id())))).isEqualTo("Cdab");
        assertThat(names(orders.transform(SortedFlux.reorder(key, 3)))).isEqualTo("Cdab");
        assertThat(names(orders.transform(SortedFlux.reorder(Order::id, 1, late::add))))
                .isEqualTo("Cab");
        assertThat(late).containsExactly(ORDERS.get(3));
        Flux<Joined<Order, Integer>> inner = SortedFlux.join(byId, Order::id, Flux.just(2, 4), i -> i, JoinType.INNER);
        assertThat(names(inner.map(Joined::left))).isEqualTo("a");
        assertThat(SortedFlux.join(byId, key, Flux.just(4), SortKey.<Integer>asc(i -> i), JoinType.RIGHT, options)
                        .map(Joined::right)
                        .blockLast())
                .isEqualTo(4);
    }

    private String names(SortKey<Order> key) {
        String sorted = names(orders.transform(OvcSort.by(key)));
        assertThat(sorted).isEqualTo(names(orders.sort(key.comparator())));
        return sorted;
    }

    private static String names(Flux<Order> orders) {
        return orders.map(order -> order.customer().name())
                .reduce(String::concat)
                .block();
    }
}
