package io.github.ovcsort.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.broker.Broker;
import io.github.ovcsort.kafka.ExportManifest;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class ExportCommandTest {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
    private static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();
    private static final long MARCH_1 = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();
    private static final long HOUR = 3_600_000;
    private static final String B_OLD = "{\"n\":\"9,5\",\"on\":\"1.2.2026\"}";
    private static final String A = "{\"n\":\"n/a\",\"on\":\"2.1.2026\"}";
    private static final String B_NEW = "{\"n\":\"1,5\",\"on\":\"1.3.2026\"}";

    private static Broker broker;

    @TempDir
    Path directory;

    record Run(int status, String output, String errors) {}

    @BeforeAll
    static void fillATopic() throws Exception {
        broker = Broker.start(
                Path.of("target"),
                Map.of(
                        "sasl.enabled.mechanisms",
                        "PLAIN,OAUTHBEARER",
                        "listener.name.sasl_plaintext.oauthbearer.sasl.jaas.config",
                        TokenIssuer.LOGIN + "unsecuredLoginStringClaim_sub=\"broker\";",
                        "listener.name.sasl_plaintext.oauthbearer.sasl.server.callback.handler.class",
                        TokenIssuer.Validator.class.getName(),
                        "listener.name.sasl_plaintext.plain.sasl.jaas.config",
                        LOGIN + "user_reader=\"pässword\";"),
                "SASL_PLAINTEXT");
        broker.createTopic("orders", 2, Map.of("message.timestamp.after.max.ms", String.valueOf(Long.MAX_VALUE)));
        try (var producer = broker.producer(Map.of("compression.type", "zstd"))) {
            producer.send(record(0, 0, "b", B_OLD)).get();
            producer.send(record(0, 2, "b", B_NEW)).get();
            producer.send(record(1, 1, "a", A)).get();
        }
    }

    private static ProducerRecord<byte[], byte[]> record(int partition, int hour, String key, String value) {
        return new ProducerRecord<>(
                "orders", partition, MARCH_1 + hour * HOUR, key.getBytes(UTF_8), value.getBytes(UTF_8));
    }

    @AfterAll
    static void stopTheBroker() {
        broker.close();
    }

    @Test
    void theFileAndStandardOutputHoldTheSameLines() {
        Path file = directory.resolve("orders.jsonl");

        Run toFile = export("--stats -o " + file);

        assertThat(toFile.output()).isEmpty();
        assertThat(toFile.errors()).contains("rows in 3");
        assertThat(file)
                .content(UTF_8)
                .startsWith("{\"topic\":\"orders\",\"partition\":0,")
                .isEqualTo(export("").output());
        ExportManifest.read(directory.resolve("orders.jsonl.manifest.json")).verify(file);
    }

    @Test
    void theFlagsReachTheExport() {
        assertThat(values("")).containsExactly(B_OLD, A, B_NEW);
        assertThat(values("--by key")).containsExactly(A, B_OLD, B_NEW);
        assertThat(values("--latest-per-key")).containsExactly(A, B_NEW);
        assertThat(values("--partition 1")).containsExactly(A);
        assertThat(values("-k n:number --decimal-comma --invalid last")).containsExactly(B_NEW, B_OLD, A);
        assertThat(values("-k on:time:desc --time-format d.M.yyyy")).containsExactly(B_NEW, B_OLD, A);
        assertThat(values("--from 2026-03-01T10:00 --zone Asia/Tokyo --to " + (MARCH_1 + 2 * HOUR)))
                .containsExactly(A);
    }

    @ParameterizedTest
    @CsvSource({
        "--invalid last, --invalid",
        "--decimal-comma, --decimal-comma",
        "--by key --time-format d.M.yyyy, --time-format",
        "-k on:text --zone Asia/Tokyo, --zone"
    })
    void aFlagThatNoKeyCanUseGetsAMessage(String flags, String idle) {
        Run run = export(flags);

        assertThat(run.errors()).hasLineCount(1).contains(idle + " has no effect");
        assertThat(run.output()).hasLineCount(3);
    }

    @Test
    void aZoneForTheTimeRangeGetsNoMessage() {
        assertThat(export("--from 2026-03-01T10:00 --zone Asia/Tokyo").errors()).isEmpty();
    }

    @Test
    void theManifestHasTheFlagsThatAffectTheOrder() {
        export("-k n:number -k on:time --decimal-comma --invalid last --time-format d.M.yyyy --zone Asia/Tokyo -o "
                + directory.resolve("out"));

        assertThat(directory.resolve("out.manifest.json"))
                .content(UTF_8)
                .contains(
                        "\"decimalMark\": \"comma\"",
                        "\"timeFormat\": \"d.M.yyyy\"",
                        "\"zone\": \"Asia/Tokyo\"",
                        "\"invalid\": \"last\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-01",
                "2026-03-01 00:00",
                " 2026-03-01T00:00:00.000Z",
                "2026-03-01T09:00+09:00",
                "1772323200000"
            })
    void aTimeMayBeWrittenInSeveralWays(String time) {
        assertThat(TopicFlags.timeOf("--from", time, ZoneOffset.UTC).toEpochMilli())
                .isEqualTo(MARCH_1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--by key -k n                        | Pass one of them",
                "--from 1772323200                    | not seconds",
                "--to 01/03/2026                      | --to cannot be",
                "--from 2026-03-02 --to 2026-03-01    | Swap them",
                "--timeout 30                         | a number and a unit",
                "--partition 0,x                      | --partition cannot be",
                "--zone Nowhere                       | --zone cannot be",
                "--command-config missing.properties  | no such file",
                "--bootstrap-server=                  | needs --bootstrap-server",
                "--topic oders                        | There is no topic \"oders\"",
                "--latest-per-key -S 256K             | 512 KiB",
                "-k n:number --decimal-comma          | partition 1, offset 0"
            })
    void aMistakeGivesOneLineAndNoFile(String flags, String message) {
        assertFails(export(flags + " -o " + directory.resolve("out")), message);
        assertThat(directory).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--schema-registry %1$s, %1$s", "--schema-registry %1$s;%1$s", "--schema %s"})
    void aMistypedRegistryIsNotQuotedWithItsPassword(String flags) {
        Run run = export(flags.formatted("http://lake:hunter2@127.0.0.1/"));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.errors()).isNotEmpty().doesNotContain("hunter2");
    }

    @Test
    void anUnreachableBrokerFailsAfterTheTimeout() throws IOException {
        String address;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            address = "127.0.0.1:" + socket.getLocalPort();
        }

        assertFails(export("--timeout 300ms --bootstrap-server " + address), "within 300 ms");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, false", "UTF-8, true", "UTF-16LE, true"})
    void theCommandConfigLogsInAsUtf8OrByItsByteOrderMark(String charset, boolean mark) throws IOException {
        Run run = run("export --topic orders --command-config "
                + config("pässword", mark ? "\uFEFF" : "", Charset.forName(charset)));

        assertThat(run).isEqualTo(export(""));
    }

    @Test
    void aCommandConfigInAnotherEncodingIsRefused() throws IOException {
        assertFails(
                run("export --topic orders --command-config " + config("pässword", "", ISO_8859_1)), "is not UTF-8");
    }

    @Test
    void aWrongPasswordIsOneLineOnStandardErrorThatDoesNotShowIt() throws Exception {
        Run run = inNewJvm("export --topic orders --command-config " + config("hunter2", "", UTF_8));

        assertFails(run, "Invalid username or password");
        assertThat(run.errors()).doesNotContain("hunter2");
    }

    @Test
    void theOtherCommandsLoadNoneOfKafkasClasses() throws Exception {
        Path rows = Files.writeString(directory.resolve("rows.csv"), "n\n2\n1\n");

        for (String command : List.of("sort -k n " + rows, "--help")) {
            Run run = inNewJvm(command, "-verbose:class");
            assertThat(run.status()).isZero();
            assertThat(run.output()).contains("cli.Main").doesNotContain(" org.apache.kafka", " org.slf4j");
        }
    }

    @Test
    void oauthbearerLogsInWithATokenFromAnIssuer() throws Exception {
        try (TokenIssuer issuer = new TokenIssuer()) {
            Path config = oauth(
                    "sasl.login.callback.handler.class=" + OAuthBearerLoginCallbackHandler.class.getName(),
                    "sasl.oauthbearer.token.endpoint.url=" + issuer.url());

            Run run = inNewJvm(
                    "export --topic orders --command-config " + config,
                    "-Dorg.apache.kafka.sasl.oauthbearer.allowed.urls=" + issuer.url());

            assertThat(run).isEqualTo(export(""));
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void theLauncherTakesALoginPlugIn() throws Exception {
        Path config = oauth("sasl.login.callback.handler.class=" + TokenIssuer.PlugIn.class.getName());
        String arguments = "export --topic orders --command-config " + config;
        Path launcher = Files.copy(Path.of("ovc-sort"), directory.resolve("ovc-sort"));
        // The jar is not built yet, so this one only points at what will be in it.
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes().putValue("Main-Class", Main.class.getName());
        manifest.getMainAttributes()
                .putValue(
                        "Class-Path",
                        Stream.of(shippedClassPath().split(":", -1))
                                .map(entry -> Path.of(entry).toUri().toString())
                                .collect(joining(" ")));
        new JarOutputStream(Files.newOutputStream(directory.resolve("ovc-sort.jar")), manifest).close();
        ProcessBuilder command = new ProcessBuilder(("sh " + launcher + " " + arguments).split(" ", -1));
        command.environment().put("JAVA_HOME", System.getProperty("java.home"));

        assertFails(run(command), "OVC_SORT_CLASSPATH");
        command.environment().put("OVC_SORT_CLASSPATH", "target/test-classes");
        assertThat(run(command)).isEqualTo(export(""));
    }

    private Path oauth(String... settings) throws IOException {
        List<String> lines = new ArrayList<>(List.of(settings));
        lines.add("bootstrap.servers=" + broker.address("SASL_PLAINTEXT"));
        lines.add("security.protocol=SASL_PLAINTEXT");
        lines.add("sasl.mechanism=OAUTHBEARER");
        lines.add("sasl.jaas.config=" + TokenIssuer.LOGIN + "clientId=\"reader\" clientSecret=\"hunter2\";");
        return Files.write(directory.resolve("client.properties"), lines);
    }

    @ParameterizedTest
    @ValueSource(strings = {"snappy", "zstd"})
    void packedRecordsAreReadOrOneLineNamesTheTemporaryDirectory(String packer) throws Exception {
        broker.createTopic(packer, 1, Map.of());
        try (var producer = broker.producer(Map.of("compression.type", packer))) {
            producer.send(new ProducerRecord<>(packer, A.getBytes(UTF_8))).get();
        }
        Path unusable = Files.createFile(directory.resolve("no-directory"));
        String arguments = "export --values-only --bootstrap-server " + broker.address() + " --topic " + packer;

        assertThat(values("--topic " + packer)).containsExactly(A);
        assertFails(inNewJvm(arguments, "-Djava.io.tmpdir=" + unusable), "temporary directory " + unusable);
    }

    @Test
    void theShippedLibrariesWriteAnIncrementOfAvroAsTheSameParquetInEveryJvm() throws Exception {
        broker.createTopic("sales", 1, Map.of());
        Path base = directory.resolve("base.jsonl");
        try (var producer = broker.producer(Map.of())) {
            producer.send(new ProducerRecord<>("sales", new byte[] {2})).get();
            export("--topic sales -o " + base);
            byte[][] goodBadAndDeleted = {{14}, {-1}, null};
            for (byte key = 0; key < 3; key++) {
                producer.send(new ProducerRecord<>("sales", 0, MARCH_1, new byte[] {key}, goodBadAndDeleted[key]))
                        .get();
            }
        }
        Path file = directory.resolve("lake/2.parquet");
        String flags = "--topic sales --after " + ExportManifest.pathFor(base) + " --latest-per-key --keep-tombstones"
                + " --schema " + intSchema() + " --dead-letter " + directory.resolve("dead.jsonl")
                + " --partition-by hour -o " + file;

        Run run = inNewJvm("export --bootstrap-server " + broker.address() + " " + flags);

        assertThat(run.errors()).hasLineCount(1).contains("1 record could not be decoded");
        ExportManifest manifest = ExportManifest.read(ExportManifest.pathFor(file));
        assertThat(manifest.count()).isEqualTo(2);
        assertThat(manifest.files(file)).containsExactly(directory.resolve("lake/dt=2026-03-01T00/2.parquet"));
        assertThat(export(flags).status()).isZero();
        manifest.verify(file);
    }

    @ParameterizedTest
    @CsvSource({
        "--schema int.avsc, org.apache.avro:avro",
        "--schema set.desc, com.google.protobuf:protobuf-java",
        "-o out.parquet, org.apache.parquet:parquet-hadoop",
        "--by key,"
    })
    void withoutTheOptionalLibrariesOnlyTheirFormatsFailAndNameThem(String flags, String library) throws Exception {
        intSchema();
        Files.write(directory.resolve("set.desc"), new byte[] {'\n', 0});
        String fewer = Stream.of(shippedClassPath().split(File.pathSeparator, -1))
                .filter(jar -> !new File(jar).getName().matches("(avro|proto|parquet).*"))
                .collect(joining(File.pathSeparator));
        List<String> command =
                new ArrayList<>(List.of(JAVA, "-XX:TieredStopAtLevel=1", "-cp", fewer, Main.class.getName()));
        command.addAll(
                List.of(("export --topic orders --bootstrap-server " + broker.address() + " " + flags).split(" ", -1)));

        Run run = run(new ProcessBuilder(command).directory(directory.toFile()));

        if (library == null) {
            assertThat(run.output()).hasLineCount(3);
        } else {
            assertFails(run, "needs the library " + library);
        }
    }

    private Path intSchema() throws IOException {
        return Files.writeString(directory.resolve("int.avsc"), "\"int\"");
    }

    private static String shippedClassPath() throws IOException {
        return Path.of("target", "classes").toAbsolutePath()
                + File.pathSeparator
                + Files.readString(Path.of("target", "runtime.classpath"));
    }

    private Path config(String password, String mark, Charset charset) throws IOException {
        String text = mark
                + "security.protocol=SASL_PLAINTEXT \r\nsasl.mechanism=PLAIN\r\ngroup.id=other\r\nbootstrap.servers="
                + broker.address("SASL_PLAINTEXT") + "\r\nsasl.jaas.config=" + LOGIN
                + "\\\r\n  username=\"reader\" password=\"" + password + "\";\r\n";
        return Files.writeString(directory.resolve("client.properties"), text, charset);
    }

    private static void assertFails(Run run, String message) {
        assertThat(run.errors()).hasLineCount(1).contains(message);
        assertThat(run.output()).isEmpty();
        assertThat(run.status()).isEqualTo(2);
    }

    private static List<String> values(String flags) {
        Run run = export("--values-only " + flags);
        assertThat(run.status()).as(run.errors()).isZero();
        return run.output().lines().toList();
    }

    private static Run export(String flags) {
        String server = flags.contains("--bootstrap-server") ? "" : "--bootstrap-server " + broker.address();
        return run("export " + server + (flags.contains("--topic") ? " " : " --topic orders ") + flags);
    }

    private static Run run(String arguments) {
        ByteArrayOutputStream lines = new ByteArrayOutputStream();
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        Console console =
                new Console(InputStream.nullInputStream(), lines, new PrintStream(messages, true, UTF_8), false);
        return new Run(
                Main.run(arguments.strip().split(" +", -1), console), lines.toString(UTF_8), messages.toString(UTF_8));
    }

    private Run inNewJvm(String arguments, String... options) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(options));
        command.add(0, JAVA);
        command.addAll(List.of("-cp", shippedClassPath(), Main.class.getName()));
        command.addAll(List.of(arguments.split(" ", -1)));
        return run(new ProcessBuilder(command));
    }

    private Run run(ProcessBuilder command) throws IOException, InterruptedException {
        Path output = directory.resolve("stdout");
        Path errors = directory.resolve("stderr");
        int status = command.redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start()
                .waitFor();
        return new Run(status, Files.readString(output), Files.readString(errors));
    }
}
