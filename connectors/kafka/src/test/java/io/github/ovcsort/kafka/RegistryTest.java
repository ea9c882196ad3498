package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Encoded.framed;
import static io.github.ovcsort.kafka.StandInRegistry.answer;
import static io.github.ovcsort.kafka.Topic.utf8;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.github.ovcsort.kafka.error.TopicException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The registry's client, against a {@linkplain StandInRegistry stand-in}. */
@Timeout(120)
class RegistryTest {
    private static final String SECRET = "s3cret-w0rd";
    private static final byte[] SEVEN = framed(1, new byte[] {14});
    private static final Topic TOPIC = Topic.create(1).addBytes(SEVEN, SEVEN);

    private static final String REQUEST = "/schemas/ids/1?subject=" + TOPIC.name() + "-value";

    private final StandInRegistry registry = new StandInRegistry();

    @TempDir
    Path directory;

    @BeforeEach
    void registerASchema() {
        registry.register(1, "AVRO", "'int'");
    }

    @AfterEach
    void stopTheRegistry() {
        registry.close();
    }

    @Test
    void eachWayToLogInWorksAndNoneShowsItsSecret() {
        String basic = Base64.getEncoder().encodeToString(utf8("lake:" + SECRET));
        URI withLogin = URI.create(registry.url().toString().replace("//", "//lake:" + SECRET + "@"));
        List<TopicExport> logins = List.of(
                export(withLogin, Map.of()),
                export(registry.url(), Map.of("basic.auth.user.info", "lake:" + SECRET)),
                export(registry.url(), Map.of("schema.registry.basic.auth.user.info", "lake:" + SECRET)),
                export(registry.url(), Map.of("bearer.auth.token", SECRET)));

        for (TopicExport login : logins) {
            registry.authorization = logins.indexOf(login) == 3 ? "Bearer " + SECRET : "Basic " + basic;
            assertThat(login.writeTo(OutputStream.nullOutputStream()).toJson())
                    .contains("\"count\": 2")
                    .doesNotContain(SECRET, "127.0.0.1");
            registry.authorization = "another";
            assertFails(login)
                    .hasMessageContaining("refuses the credentials")
                    .hasMessageNotContainingAny(SECRET, basic)
                    .hasNoCause();
        }
        assertFails(export(registry.url(), Map.of())).hasMessageContainingAll("without credentials", "user.info");
    }

    @Test
    void oauthGetsATokenForTheClientAndAnotherOnceThatIsRefused() {
        try (StandInRegistry issuer = new StandInRegistry()) {
            List<String> grants = new CopyOnWriteArrayList<>();
            HttpHandler grant = exchange -> {
                grants.add(exchange.getRequestMethod() + " "
                        + exchange.getRequestHeaders().getFirst("Authorization") + " "
                        + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
                answer(exchange, 200, "{\"access_token\":\"token-" + grants.size() + "\"}");
            };
            issuer.faults.addAll(List.of(exchange -> answer(exchange, 503, "busy"), grant, grant, grant));
            registry.faults.add(exchange -> {
                assertThat(exchange.getRequestHeaders().getFirst("target-sr-cluster"))
                        .isEqualTo("lsrc-1");
                answer(exchange, 401, "{}");
            });
            TopicExport own = export(
                    registry.url(),
                    Map.of(
                            "bearer.auth.credentials.source", "OAUTHBEARER",
                            "bearer.auth.issuer.endpoint.url", issuer.url() + "/token",
                            "bearer.auth.client.id", "lake",
                            "bearer.auth.client.secret", SECRET,
                            "bearer.auth.scope", "schemas read",
                            "bearer.auth.logical.cluster", "lsrc-1"));
            TopicExport inherited = export(
                    registry.url(),
                    Map.of(
                            "bearer.auth.credentials.source", "SASL_OAUTHBEARER_INHERIT",
                            "sasl.oauthbearer.token.endpoint.url", issuer.url() + "/token",
                            "sasl.jaas.config",
                                    "Login required clientId=lake clientSecret='" + SECRET
                                            + "' scope='schemas read';"));

            registry.authorization = "Bearer token-2";
            assertThat(Topic.values(own)).containsExactly("7", "7");
            assertThat(registry.requests).hasSize(2);
            registry.authorization = "Bearer token-3";
            assertThat(Topic.values(inherited)).containsExactly("7", "7");
            assertThat(grants)
                    .hasSize(3)
                    .containsOnly("POST Basic " + Base64.getEncoder().encodeToString(utf8("lake:" + SECRET))
                            + " grant_type=client_credentials&scope=schemas+read");

            issuer.authorization = "another client";
            assertFails(own)
                    .hasMessageContainingAll(issuer.url() + "/token gives no token (HTTP 401)", "secret")
                    .hasMessageNotContainingAny(SECRET, "Basic")
                    .hasNoCause();
        }
        assertFails(export(registry.url(), Map.of("bearer.auth.credentials.source", "OAUTHBEARER")))
                .hasMessageContaining("bearer.auth.client.secret");
    }

    @Test
    void aListOfServersIsTriedInTurnAndNoMessageShowsAPassword() throws IOException {
        String login = "http://lake:" + SECRET + "@";
        String down = login + Cluster.closedAddress() + "/";
        String up = login + registry.url().getAuthority() + "/";
        registry.authorization = "Basic " + Base64.getEncoder().encodeToString(utf8("lake:" + SECRET));

        assertThat(Topic.values(export(URI.create(down + "," + up), Map.of()))).containsExactly("7", "7");
        assertFails(TopicExport.of(TOPIC.snapshot().timeout(Duration.ofSeconds(3)))
                        .schemaRegistry(URI.create(down + "," + down)))
                .hasMessageContaining("no connection")
                .hasMessageNotContaining(SECRET);
        for (String mistyped :
                List.of(down + ";" + up, down + "," + up.substring(7), "http://lake:1/" + SECRET + "@a")) {
            assertThatThrownBy(() -> TOPIC.export().schemaRegistry(URI.create(mistyped)))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageNotContaining(SECRET)
                    .hasNoCause();
        }
    }

    @Test
    @Tag("slow")
    void aRegistryThatIsAwayIsTriedUntilTheTimeout() {
        for (int i = 0; i < 6; i++) {
            registry.faults.add(exchange -> answer(exchange, 503, "away"));
        }

        assertThat(Topic.values(export(registry.url(), Map.of()))).containsExactly("7", "7");
        assertThat(registry.requests).hasSize(7);
    }

    @ParameterizedTest
    @ValueSource(strings = {"3600", "Fri, 31 Dec 2100 23:59:59 GMT"})
    void aRegistryThatAsksForPatienceIsNotAskedAgainBeforeThen(String retryAfter) {
        registry.faults.add(exchange -> {
            exchange.getResponseHeaders().add("Retry-After", retryAfter);
            answer(exchange, 429, "{}");
        });
        TopicExport export = TopicExport.of(TOPIC.snapshot().timeout(Duration.ofSeconds(3)));

        assertFails(export.schemaRegistry(registry.url())).hasMessageContainingAll("HTTP 429", "raise the timeout");
        assertThat(registry.requests).hasSize(1);
    }

    @Test
    void anIdAndItsReferencesAreThoseOfTheTopicsContext() {
        registry.register("{'id':2,'subject':'price','version':1,'schema':'" + fixed("Price", 2) + "'}");
        registry.register("{'id':2,'subject':':.shop:price','version':1,'schema':'"
                + "{`type`:`enum`,`name`:`Price`,`symbols`:[`0`,`1`,`2`,`3`,`4`,`5`,`6`,`RIGHT`]}".replace("`", "\\'")
                + "'}");
        registry.register("{'id':1,'subject':':.shop:" + TOPIC.name() + "-value','version':1,'schema':'\\'Price\\'',"
                + "'references':[{'name':'Price','subject':'price','version':1}]}");

        assertThat(Topic.values(export(registry.url(), Map.of()))).containsExactly("\"RIGHT\"", "\"RIGHT\"");
    }

    private static String fixed(String name, int size) {
        return ("{'type':'fixed','name':'" + name + "','size':" + size + "}").replace("'", "\\'");
    }

    @Test
    void aSchemaThatIsNamedInAHeaderDecodesTheWholeValue() throws Exception {
        String avro = "123e4567-e89b-12d3-a456-426614174000";
        String protobuf = "f23e4567-e89b-12d3-a456-426614174001";
        registry.register("{'id':7,'guid':'" + avro + "','subject':'a','version':1,'schema':'\\'long\\''}");
        registry.register("{'id':8,'guid':'" + protobuf + "','subject':'b','version':1,'schemaType':'PROTOBUF',"
                + "'schema':'message A {} message B { optional int32 n = 1; }'}");
        Topic topic = Topic.create(1);
        addWithHeader(topic, "01" + avro, new byte[] {0});
        addWithHeader(topic, "01" + protobuf + "0202", new byte[] {8, 5});
        addWithHeader(topic, "0000000001", new byte[] {6});
        addWithHeader(topic, "0102", new byte[] {6});
        addWithHeader(topic, null, SEVEN);
        Path dead = directory.resolve("dead.jsonl");
        List<String> notices = new CopyOnWriteArrayList<>();
        TopicExport export = topic.export().schemaRegistry(registry.url()).onNotice(notices::add);

        assertThat(Topic.values(export.deadLetters(dead))).containsExactly("0", "{\"n\":5}", "3", "7");
        assertThat(notices).singleElement().asString().contains("offset 3", "neither a GUID nor an id");

        Topic numbers = Topic.create(1).addBytes(SEVEN);
        addWithHeader(numbers, "01" + avro, new byte[] {4});
        Path file = directory.resolve("out.parquet");
        numbers.export().schemaRegistry(registry.url()).writeTo(file);
        assertThat(ParquetTest.query("SELECT value FROM '" + file + "'")).containsExactly("7", "2");
    }

    private static void addWithHeader(Topic topic, String hex, byte[] value) {
        byte[] header = hex == null ? null : HexFormat.of().parseHex(hex.replace("-", ""));
        topic.add(new ProducerRecord<>(
                topic.name(), 0, 1L, null, value, List.of(new RecordHeader("__value_schema_id", header))));
    }

    @Test
    void compiledProtobufFilesDecodeAsTheirTextDoes() {
        Encoded.confluentsSchemas().forEach(registry::register);
        TopicExport export = Topic.create(1)
                .addBytes(Encoded.byConfluent("order"), Encoded.byConfluent("item"))
                .export();

        assertThat(Topic.values(export.schemaRegistry(registry.url())))
                .isEqualTo(Topic.values(export.schemaRegistry(Apicurio.URL)));
    }

    /** Karapace cannot compile a file that has references, and gives a referenced one as text whatever is asked for. */
    @Test
    void aRegistryThatFailsToCompileAFileIsAskedOnceAndItsTextIsUsed() {
        registry.register("{'id':2,'subject':'b','version':1,'schemaType':'PROTOBUF',"
                + "'schema':'message B { optional int32 n = 1; }'}");
        registry.faults.add(exchange -> answer(
                exchange,
                200,
                Encoded.json("{'schemaType':'PROTOBUF',"
                        + "'schema':'import \\'b.proto\\'; message A { optional B b = 1; }',"
                        + "'references':[{'name':'b.proto','subject':'b','version':1}]}")));
        registry.faults.add(exchange -> answer(exchange, 500, "Internal Server Error"));
        Topic topic = Topic.create(1).addBytes(Encoded.framedMessage(1, Encoded.message(1, Encoded.message(1, 5L))));

        assertThat(Topic.values(topic.export().schemaRegistry(registry.url()))).containsExactly("{\"b\":{\"n\":5}}");
        assertThat(registry.requests).doesNotHaveDuplicates();
    }

    @Test
    void aSchemaWhoseValuesAreEncryptedStopsTheExport() {
        String entry = "{'id':1,'subject':'a','version':1,'schema':'\\'int\\'','ruleSet':{'%s':[{'name':'hide',%s}]}}";

        registry.register(entry.formatted("domainRules", "'type':'ENCRYPT'"));
        assertFails(export(registry.url(), Map.of())).hasMessageContainingAll("encrypted", "\"hide\"", "decoder()");
        registry.register(entry.formatted("encodingRules", "'type':'ENCRYPT_PAYLOAD'"));
        assertFails(export(registry.url(), Map.of())).hasMessageContaining("encrypted");
        for (String harmless : List.of("'type':'ENCRYPT','disabled':true", "'type':'CEL'")) {
            registry.register(entry.formatted("domainRules", harmless));
            assertThat(Topic.values(export(registry.url(), Map.of()))).containsExactly("7", "7");
        }
    }

    @Test
    void deadLettersInACheckpointAreNotPublishedOnceTheirSchemaCanBeRead() {
        Path out = directory.resolve("out.jsonl");
        TopicExport export = Topic.create(1)
                .addBytes(framed(2, new byte[] {14}))
                .export()
                .schemaRegistry(registry.url())
                .deadLetters(directory.resolve("dead.jsonl"))
                .resumeIn(directory.resolve("resume"));

        assertThatThrownBy(() -> export.writeTo(out)).hasMessageContaining("none of the schemas");
        assertThatThrownBy(() -> export.writeTo(out)).hasMessageContaining("none of the schemas");
        registry.register(2, "AVRO", "'int'");
        assertThatThrownBy(() -> export.writeTo(out)).hasMessageContainingAll("did not then have schema 2", "Delete");
        assertThat(out).doesNotExist();
    }

    @Test
    void tlsNeedsTheRegistrysCertificateToBeTrusted() throws Exception {
        try (StandInRegistry secured = StandInRegistry.withTls()) {
            secured.register(1, "AVRO", "'int'");
            String store = "schema.registry.ssl.truststore.";
            String file = Cluster.KEY_STORE.toString();

            assertFails(export(secured.url(), Map.of())).hasMessageContainingAll("TLS failed", store + "location");
            assertFails(export(secured.url(), Map.of(store + "location", file, store + "password", SECRET)))
                    .hasMessageNotContaining(SECRET);
            assertThat(secured.requests).isEmpty();
            assertThat(Topic.values(export(
                            secured.url(),
                            Map.of(store + "location", file, store + "password", Cluster.STORE_PASSWORD))))
                    .containsExactly("7", "7");
        }
    }

    @Test
    void passingFaultsAreTriedAgainAndASchemaIsFetchedOnce() {
        registry.faults.add(exchange -> answer(exchange, 503, "busy"));
        registry.faults.add(HttpExchange::close);

        assertThat(Topic.values(export(registry.url(), Map.of()))).containsExactly("7", "7");
        assertThat(registry.requests).hasSize(3).containsOnly(REQUEST);
    }

    @Test
    void aRegistryThatNeverAnswersIsAnErrorAndMakesNoDeadLetters() {
        for (int i = 0; i < 20; i++) {
            registry.faults.add(exchange -> {});
        }
        TopicExport export = TopicExport.of(TOPIC.snapshot().timeout(Duration.ofSeconds(3)));

        assertFails(export.schemaRegistry(registry.url())).hasMessageContainingAll("schema 1", "no answer in time");
    }

    @Test
    void anAnswerOfSomethingElseIsAnErrorAndARedirectIsNotFollowed() {
        registry.faults.add(exchange -> answer(exchange, 404, "<html>Not found</html>"));
        registry.faults.add(exchange -> answer(exchange, 404, "{\"error_code\":\"none\"}"));
        registry.faults.add(exchange -> answer(exchange, 200, "{}"));
        registry.faults.add(exchange -> {
            exchange.getResponseHeaders().add("Location", registry.url() + "/elsewhere");
            answer(exchange, 302, "{}");
        });

        for (int i = 0; i < 4; i++) {
            assertFails(export(registry.url(), Map.of())).hasMessageContaining("Check the URL");
        }
        assertThat(registry.requests).hasSize(4).containsOnly(REQUEST);
    }

    @Test
    void anEndlessAnswerIsCutOff() {
        registry.faults.add(exchange -> {
            exchange.sendResponseHeaders(200, 0);
            for (int mib = 0; mib < 64; mib++) {
                exchange.getResponseBody().write(new byte[1 << 20]);
            }
        });

        assertFails(export(registry.url(), Map.of())).hasMessageContaining("32 MiB");
    }

    @Test
    void aMissingOrCircularReferenceIsAnError() {
        String entry = Encoded.json("{'id':1,'subject':'a','version':1,'schemaType':'AVRO','schema':'\\'B\\'',"
                + "'references':[{'name':'B','subject':'%s','version':1}]}");

        registry.register(entry.formatted("gone"));
        assertFails(export(registry.url(), Map.of())).hasMessageContaining("version 1 of the subject \"gone\"");
        registry.register(entry.formatted("a"));
        assertFails(export(registry.url(), Map.of())).hasMessageContaining("Cannot use schema 1");
    }

    @Test
    void recordsCannotMakeItAskWithoutBound() {
        Topic topic = Topic.create(1);
        try (var producer = Cluster.BROKER.producer(Map.of())) {
            for (int i = 0; i < 4000; i++) {
                Topic.write(producer, new ProducerRecord<>(topic.name(), framed(100 + i / 2, new byte[0])));
            }
        }

        assertFails(topic.export().schemaRegistry(registry.url())).hasMessageContaining("over 1,000 schema ids");
        assertThat(registry.requests).hasSize(1000).doesNotHaveDuplicates();
    }

    private static TopicExport export(URI url, Map<String, String> settings) {
        Map<String, Object> config = TOPIC.config();
        config.putAll(settings);
        return TopicExport.of(TopicSnapshot.of(config, TOPIC.name())).schemaRegistry(url);
    }

    /** Even with a place for dead letters, and it leaves no file. */
    private AbstractThrowableAssert<?, ?> assertFails(TopicExport export) {
        AbstractThrowableAssert<?, ?> failure = assertThatThrownBy(() ->
                        export.deadLetters(directory.resolve("dead.jsonl")).writeTo(directory.resolve("out.jsonl")))
                .isInstanceOf(TopicException.class);
        assertThat(directory).isEmptyDirectory();
        return failure;
    }
}
