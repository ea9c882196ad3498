package io.github.ovcsort.examples.kafka;

import static io.github.ovcsort.examples.kafka.OrderClicks.GROUP;
import static io.github.ovcsort.examples.kafka.OrderClicks.TOPIC;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.broker.Broker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Starts a broker, and runs {@link OrderClicks} in a process of its own. It kills that while a spilled backlog is on its
 * way, starts it again, and checks that no click is lost. The argument is a directory for the results.
 */
public final class KillAndRestart {
    private static final int CLICKS = 60_000;
    private static final int PARTITIONS = 3;
    private static final String PAGE = "/page".repeat(40);
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final long START = Instant.parse("2020-01-01T00:00:00Z").toEpochMilli();

    private KillAndRestart() {}

    public static void main(String[] args) throws IOException, InterruptedException, ExecutionException {
        Path directory = Files.createTempDirectory(Files.createDirectories(Path.of(args[0])), "clicks-");
        Path first = directory.resolve("first.csv");
        Path second = directory.resolve("second.csv");
        try (Broker broker = Broker.start(Path.of(System.getProperty("java.io.tmpdir")));
                Admin admin = broker.admin()) {
            broker.createTopic(TOPIC, PARTITIONS, Map.of());
            send(broker, 0, CLICKS * 2 / 3);

            Process killed = start(broker, first, false);
            try {
                Instant deadline = Instant.now().plus(PATIENCE);
                while (!printedBy(first).contains(OrderClicks.SPILLED) || committed(admin) < CLICKS / 10) {
                    require(
                            killed.isAlive() && Instant.now().isBefore(deadline),
                            "It did not get going: " + printedBy(first));
                    Thread.sleep(20);
                }
            } finally {
                killed.destroyForcibly().waitFor();
            }
            System.out.printf("Killed, with a spilled backlog and %,d records committed.%n", committed(admin));

            send(broker, CLICKS * 2 / 3, CLICKS);
            Process restarted = start(broker, second, true);
            try {
                require(
                        restarted.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) && restarted.exitValue() == 0,
                        "It did not finish: " + printedBy(second));
            } finally {
                restarted.destroyForcibly();
            }
        }

        Set<String> all = idsIn(first);
        Set<String> afterRestart = idsIn(second);
        int written = all.size() + afterRestart.size();
        all.addAll(afterRestart);
        require(all.size() == CLICKS, (CLICKS - all.size()) + " clicks are lost.");
        require(afterRestart.size() < CLICKS, "The second run did not go on from the committed offsets.");
        System.out.printf(
                "All %,d clicks are in %s. Both runs wrote %,d of them.%n", CLICKS, directory, written - CLICKS);
    }

    /** A click each millisecond, up to five seconds late. One in ten is sent twice, to any partition. */
    @SuppressWarnings("FutureReturnValueIgnored") // Closing the producer waits for them, and the count is checked.
    private static void send(Broker broker, int from, int to) {
        Random random = new Random(from);
        try (Producer<byte[], byte[]> producer = broker.producer(Map.of())) {
            for (int n = from; n < to; n++) {
                long time = START + n - random.nextInt(5000);
                for (int copies = n % 10 == 0 ? 2 : 1; copies > 0; copies--) {
                    producer.send(new ProducerRecord<>(
                            TOPIC,
                            random.nextInt(PARTITIONS),
                            time,
                            ("click-" + n).getBytes(UTF_8),
                            PAGE.getBytes(UTF_8)));
                }
            }
        }
    }

    private static Process start(Broker broker, Path file, boolean stops) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        return new ProcessBuilder(
                        java,
                        "-Xmx128m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        OrderClicks.class.getName(),
                        broker.address(),
                        file.toString(),
                        String.valueOf(stops))
                .redirectErrorStream(true)
                .redirectOutput(Path.of(file + ".log").toFile())
                .start();
    }

    private static String printedBy(Path file) throws IOException {
        return Files.readString(Path.of(file + ".log"));
    }

    private static long committed(Admin admin) throws InterruptedException, ExecutionException {
        return admin.listConsumerGroupOffsets(GROUP).partitionsToOffsetAndMetadata().get().values().stream()
                .mapToLong(offset -> offset.offset())
                .sum();
    }

    /** Checks that a run's lines are in order and distinct. The kill may have cut its last line short. */
    private static Set<String> idsIn(Path file) throws IOException {
        Set<String> ids = new HashSet<>();
        long latest = 0;
        for (String line : Files.readAllLines(file)) {
            if (line.endsWith(PAGE)) {
                String[] fields = line.split(",", -1);
                require(
                        Long.parseLong(fields[0]) >= latest && ids.add(fields[1]),
                        file + " is wrong at " + fields[1] + ".");
                latest = Long.parseLong(fields[0]);
            }
        }
        return ids;
    }

    private static void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalStateException(problem);
        }
    }
}
