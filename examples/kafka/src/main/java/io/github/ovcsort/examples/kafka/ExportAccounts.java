package io.github.ovcsort.examples.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.broker.Broker;
import io.github.ovcsort.kafka.ExportManifest;
import io.github.ovcsort.kafka.TopicExport;
import io.github.ovcsort.kafka.TopicSnapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Starts a broker, fills a topic with the changes to some accounts, and exports those still open, richest first. After
 * more changes it exports an increment, which has only the accounts that have changed or closed since.
 */
public final class ExportAccounts {
    private static final String TOPIC = "accounts";
    private static final int ACCOUNTS = 50_000;
    private static final int CHANGES = 300_000;
    private static final int LATER_CHANGES = 1_000;

    private ExportAccounts() {}

    public static void main(String[] args) throws IOException {
        Path file = Path.of(args[0], "accounts.jsonl");
        try (Broker broker = Broker.start(Path.of(System.getProperty("java.io.tmpdir")))) {
            System.out.println("A broker is running at " + broker.address() + ".");
            broker.createTopic(TOPIC, 3, Map.of());
            TopicSnapshot accounts = TopicSnapshot.of(broker.clientConfig(), TOPIC);

            int open = Collections.frequency(change(broker, CHANGES).values(), true);
            System.out.printf("The topic has %,d changes, which leave %,d accounts open.%n", CHANGES, open);
            ExportManifest full = TopicExport.of(accounts)
                    .latestPerKey()
                    .by("balance:number:desc")
                    .options(SortOptions.defaults().memory("4MiB").onFinish(System.out::println))
                    .writeTo(file);
            show(file, full, open);

            int changed = change(broker, LATER_CHANGES).size();
            System.out.printf("%n%,d more changes touch %,d accounts.%n", LATER_CHANGES, changed);
            Path next = file.resolveSibling("increment-of-" + file.getFileName());
            ExportManifest increment = TopicExport.of(accounts.after(full))
                    .latestPerKey()
                    .keepTombstones()
                    .byKey()
                    .writeTo(next);
            show(next, increment, changed);
        }
    }

    private static void show(Path file, ExportManifest manifest, int expected) throws IOException {
        manifest.verify(file);
        if (manifest.count() != expected) {
            throw new IllegalStateException(file + " has " + manifest.count() + " accounts, not " + expected + ".");
        }
        System.out.printf("%n%s starts with:%n", file);
        try (Stream<String> lines = Files.lines(file)) {
            lines.limit(3).forEach(System.out::println);
        }
        System.out.printf("%n%s:%n%s", ExportManifest.pathFor(file), manifest.toJson());
    }

    /** One change in ten closes its account, with a tombstone. Tells of each changed account whether it is open. */
    @SuppressWarnings("FutureReturnValueIgnored") // Closing the producer waits for them, and the count is checked.
    private static Map<String, Boolean> change(Broker broker, int changes) {
        Random random = new Random(changes);
        Map<String, Boolean> isOpen = new HashMap<>();
        try (Producer<byte[], byte[]> producer = broker.producer(Map.of())) {
            for (int i = 0; i < changes; i++) {
                String account = "account-" + random.nextInt(ACCOUNTS);
                boolean closes = random.nextInt(10) == 0;
                byte[] value = closes ? null : ("{\"balance\":" + random.nextInt(1_000_000) + "}").getBytes(UTF_8);
                producer.send(new ProducerRecord<>(TOPIC, account.getBytes(UTF_8), value));
                isOpen.put(account, !closes);
            }
        }
        return isOpen;
    }
}
