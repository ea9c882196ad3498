package shop;

import static shop.Check.check;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.r2dbc.core.DatabaseClient;

/** The service on loopback, and what its sorts hold. */
final class RunningShop implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path spill;
    private final ConfigurableApplicationContext context;

    RunningShop(Path work, String... settings) {
        spill = work.resolve("spill");
        System.setProperty("shop.sort.directory", spill.toString());
        context = new SpringApplicationBuilder(Shop.class)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "spring.main.banner-mode=off",
                        "logging.level.root=warn")
                .run(settings);
    }

    DatabaseClient db() {
        return context.getBean(DatabaseClient.class);
    }

    Client get(String path) {
        return new Client(port(), path);
    }

    int port() {
        return context.getEnvironment().getRequiredProperty("local.server.port", int.class);
    }

    Path spill() {
        return spill;
    }

    long gauge(String name) {
        return (long) context.getBean(MeterRegistry.class).get(name).gauge().value();
    }

    long spilledBytes() {
        return (long) context.getBean(MeterRegistry.class)
                .get("ovc.sort.spilled")
                .counter()
                .count();
    }

    long sorts(String outcome) {
        return context.getBean(MeterRegistry.class)
                .get("ovc.sort.duration")
                .tag("outcome", outcome)
                .timer()
                .count();
    }

    /** A client may see its last byte, or leave, a moment before the service has cleaned up. */
    void holdsNothing() throws InterruptedException {
        for (String name : new String[] {
            "ovc.sort.pool.active",
            "ovc.sort.pool.pending",
            "ovc.sort.pool.used",
            "shop.sort.disk.used",
            "r2dbc.pool.pending",
            "r2dbc.pool.acquired"
        }) {
            await(name + " is 0", () -> gauge(name) == 0);
        }
        await("no spill file is open", () -> !holdsAFile());
        check(!Files.exists(spill) || spill.toFile().list().length == 0, "A file is left in " + spill);
    }

    /** A spill file has no name in its directory, but Linux shows where each open descriptor came from. */
    boolean holdsAFile() {
        for (File descriptor : new File("/proc/self/fd").listFiles()) {
            try {
                if (Files.readSymbolicLink(descriptor.toPath()).startsWith(spill)) {
                    return true;
                }
            } catch (IOException closedMeanwhile) {
                // It is not open, then.
            }
        }
        return false;
    }

    static void await(String what, BooleanSupplier condition) throws InterruptedException {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            check(System.nanoTime() - start < PATIENCE.toNanos(), "Waited in vain until " + what);
            Thread.sleep(10);
        }
    }

    @Override
    public void close() {
        context.close();
    }
}
