package io.github.ovcsort.examples.etl;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.examples.etl.Shop.Sale;
import io.r2dbc.h2.H2ConnectionConfiguration;
import io.r2dbc.h2.H2ConnectionFactory;
import io.r2dbc.spi.Connection;
import io.r2dbc.spi.Result;
import io.r2dbc.spi.Statement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** A table of sales in an embedded H2, behind R2DBC, with a delay on every insert as if it were far away. */
final class SlowDatabase implements AutoCloseable {
    private static final Duration LATENCY = Duration.ofMillis(10);

    private final Connection connection;

    private SlowDatabase(Connection connection) {
        this.connection = connection;
    }

    /** Replaces the database of an earlier run. The options keep H2 from holding the table on the heap. */
    static SlowDatabase createIn(Path directory) throws IOException {
        Files.deleteIfExists(directory.resolve("sales.mv.db"));
        H2ConnectionConfiguration configuration = H2ConnectionConfiguration.builder()
                .file(directory.resolve("sales").toAbsolutePath().toString())
                .option("CACHE_SIZE=2048")
                .option("LAZY_QUERY_EXECUTION=TRUE")
                .build();
        Connection connection =
                requireNonNull(new H2ConnectionFactory(configuration).create().block());
        update(connection.createStatement("CREATE TABLE sale (order_id INT, customer VARCHAR, cents BIGINT)"))
                .block();
        return new SlowDatabase(connection);
    }

    /** Gives the number of rows stored. H2 works on the caller's thread, so that has to be one that may block. */
    Mono<Long> insert(List<Sale> sales) {
        return Mono.delay(LATENCY, Schedulers.boundedElastic()).flatMap(elapsed -> {
            Statement statement = connection.createStatement("INSERT INTO sale VALUES ($1, $2, $3)");
            for (int i = 0; i < sales.size(); i++) {
                if (i > 0) {
                    statement.add();
                }
                Sale sale = sales.get(i);
                statement.bind(0, sale.orderId()).bind(1, sale.customer()).bind(2, sale.cents());
            }
            return update(statement);
        });
    }

    Flux<Sale> sales() {
        return Flux.from(connection.createStatement("SELECT * FROM sale").execute())
                .concatMap(result -> result.map(row -> new Sale(
                        requireNonNull(row.get("order_id", Integer.class)),
                        requireNonNull(row.get("customer", String.class)),
                        requireNonNull(row.get("cents", Long.class)))));
    }

    private static Mono<Long> update(Statement statement) {
        return Flux.from(statement.execute()).concatMap(Result::getRowsUpdated).reduce(0L, Long::sum);
    }

    @Override
    public void close() {
        Mono.from(connection.close()).block();
    }
}
