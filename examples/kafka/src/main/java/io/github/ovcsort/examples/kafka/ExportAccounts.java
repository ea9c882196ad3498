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

/** Starts a broker, fills a topic with the changes to some accounts, and exports those still open, richest first. */
public final class ExportAccounts {
    private static final String TOPIC = "accounts";
    private static final int ACCOUNTS = 50_000;
    private static final int CHANGES = 300_000;

    private ExportAccounts() {}

    public static void main(String[] args) throws IOException {
        Path file = Path.of(args[0]);
        try (Broker broker = Broker.start(Path.of(System.getProperty("java.io.tmpdir")))) {
            System.out.println("A broker is running at " + broker.address() + ".");
            int open = fill(broker);
            System.out.printf("The topic has %,d changes, which leave %,d accounts open.%n", CHANGES, open);

            ExportManifest manifest = TopicExport.of(TopicSnapshot.of(broker.clientConfig(), TOPIC))
                    .latestPerKey()
                    .by("balance:number:desc")
                    .options(SortOptions.defaults().memory("4MiB").onFinish(System.out::println))
                    .writeTo(file);

            manifest.verify(file);
            if (manifest.count() != open) {
                throw new IllegalStateException("The export has " + manifest.count() + " accounts, not " + open + ".");
            }
            System.out.printf("%n%s starts with:%n", file);
            try (Stream<String> lines = Files.lines(file)) {
                lines.limit(3).forEach(System.out::println);
            }
            System.out.printf("%n%s:%n%s", ExportManifest.pathFor(file), manifest.toJson());
        }
    }

    /** One change in ten closes its account, with a tombstone. Returns the number left open. */
    @SuppressWarnings("FutureReturnValueIgnored") // Closing the producer waits for them, and the count is checked.
    private static int fill(Broker broker) {
        broker.createTopic(TOPIC, 3, Map.of());
        Random random = new Random(1);
        Map<String, Boolean> isOpen = new HashMap<>();
        try (Producer<byte[], byte[]> producer = broker.producer(Map.of())) {
            for (int i = 0; i < CHANGES; i++) {
                String account = "account-" + random.nextInt(ACCOUNTS);
                boolean closes = random.nextInt(10) == 0;
                byte[] value = closes ? null : ("{\"balance\":" + random.nextInt(1_000_000) + "}").getBytes(UTF_8);
                producer.send(new ProducerRecord<>(TOPIC, account.getBytes(UTF_8), value));
                isOpen.put(account, !closes);
            }
        }
        return Collections.frequency(isOpen.values(), true);
    }
}
