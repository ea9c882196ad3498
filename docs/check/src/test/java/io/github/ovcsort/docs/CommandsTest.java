package io.github.ovcsort.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.broker.Broker;
import io.github.ovcsort.docs.Shell.Result;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.commonmark.node.Code;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each call of {@code ovc-sort} in a shell block, on small files and topics of the names that the manual uses. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The examples are written for a POSIX shell.")
class CommandsTest {
    private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--[a-z][a-z-]*");

    private static final String ORDERS = """
            id,country,total,placed
            1,PL,12.50,2026-03-02T10:00Z
            2,BR,9.00,2026-03-01T09:30Z
            """;
    private static final String EVENT = "{\"user\":{\"id\":7},\"total\":12,\"balance\":30}\n";
    private static final String SALE =
            "{\"type\":\"record\",\"name\":\"Sale\",\"fields\":[{\"name\":\"total\",\"type\":\"long\"}]}";

    @TempDir
    static Path directory;

    private static Broker broker;

    @BeforeAll
    static void makeTheInputs() throws Exception {
        Files.writeString(directory.resolve("orders.csv"), ORDERS);
        try (OutputStream events = new GZIPOutputStream(Files.newOutputStream(directory.resolve("events.jsonl.gz")))) {
            events.write(EVENT.getBytes(UTF_8));
        }
        broker = Broker.start(directory);
        try (Producer<byte[], byte[]> producer = broker.producer(Map.of())) {
            for (String topic : List.of("orders", "accounts")) {
                broker.createTopic(topic, 1, Map.of());
                producer.send(new ProducerRecord<>(topic, "key".getBytes(UTF_8), EVENT.getBytes(UTF_8)))
                        .get();
            }
            Files.writeString(directory.resolve("sale.avsc"), SALE);
            broker.createTopic("sales", 1, Map.of());
            producer.send(new ProducerRecord<>("sales", new byte[] {24})).get();
        }
    }

    @AfterAll
    static void stopTheBroker() {
        broker.close();
    }

    static Stream<String> calls() {
        return Page.allBlocksIn("sh", "bash", "shell", "console", "")
                .flatMap(Shell::callsIn)
                .distinct();
    }

    @ParameterizedTest
    @MethodSource("calls")
    void aCallSucceeds(String arguments) throws Exception {
        Result result = run(arguments);

        assertThat(result.status())
                .as("ovc-sort %s%n%s", arguments, result.printed())
                .isZero();
    }

    @Test
    void everyFlagOfTheReferenceExists() throws Exception {
        List<String> real = flagsIn(run("completion").printed()).toList();

        assertThat(Stream.of("docs/command.md", "docs/kafka.md", "docs/lake.md")
                        .flatMap(
                                name -> Page.read(Repository.ROOT.resolve(name)).nodes(Code.class))
                        .flatMap(code -> flagsIn(code.getLiteral())))
                .isNotEmpty()
                .isSubsetOf(real);
    }

    @Test
    void aMisspeltFlagIsCaught() throws Exception {
        Result result = run("sort orders.csv --limited 1");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.printed()).contains("--limited");
    }

    private static Stream<String> flagsIn(String text) {
        return FLAG.matcher(text).results().map(MatchResult::group);
    }

    private static Result run(String arguments) throws IOException, InterruptedException {
        return new Shell(directory, broker, directory.resolve("orders.csv")).run(arguments);
    }
}
