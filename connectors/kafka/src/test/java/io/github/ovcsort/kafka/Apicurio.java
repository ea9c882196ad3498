package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.unchecked;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.UUID;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * The real schema registry that all tests share. Maven unpacks it, and it runs in memory on loopback until this JVM
 * ends. It starts with the schemas of {@link Encoded#byConfluent}, under their ids.
 */
final class Apicurio {
    private static final Path HOME = Path.of("target", "apicurio").toAbsolutePath();
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    static final URI URL = unchecked(Apicurio::start);

    static {
        Encoded.confluentsSchemas()
                .sorted(Comparator.comparingInt(entry -> entry.get("id").intValue()))
                .forEach(Apicurio::registerAsConfluentDid);
    }

    private Apicurio() {}

    private static URI start() throws IOException {
        URI url = URI.create("http://" + Cluster.closedAddress() + "/apis/ccompat/v6");
        Path log = HOME.resolve("registry.log");
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-Xmx256m",
                        "-Dquarkus.http.host=127.0.0.1",
                        "-Dquarkus.http.port=" + url.getPort(),
                        "-jar",
                        runner().toString())
                .directory(HOME.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(server::destroyForcibly));
        while (!Files.readString(log).contains("Listening on")) {
            assertThat(server.isAlive()).as("the registry runs; see %s", log).isTrue();
            Cluster.sleep(100);
        }
        return url;
    }

    private static Path runner() throws IOException {
        try (Stream<Path> files = Files.list(HOME)) {
            return files.filter(file -> file.toString().endsWith("runner.jar"))
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** Confluent's serializers registered compiled Protobuf files. Apicurio takes their text. */
    private static void registerAsConfluentDid(JsonNode entry) {
        String subject = entry.get("subject").asString();
        ObjectNode request = entry.asObject().deepCopy().retain("schema", "schemaType", "references");
        if (entry.get("schemaType").asString().equals("PROTOBUF")) {
            Path text = Encoded.DESCRIPTOR_SET.resolveSibling(subject.endsWith(".proto") ? subject : "order.proto");
            request.put("schema", unchecked(() -> Files.readString(text)));
        }
        assertThat(post(subject, request)).isEqualTo(entry.get("id").intValue());
    }

    /**
     * Returns the id. A text that has been registered before keeps its own.
     *
     * @param schema with ' for "
     * @param imports subjects whose first versions it refers to by the same names
     */
    static int register(String type, String schema, String... imports) {
        ObjectNode request =
                JsonMapper.shared().createObjectNode().put("schemaType", type).put("schema", Encoded.json(schema));
        for (String name : imports) {
            request.withArrayProperty("references")
                    .addObject()
                    .put("name", name)
                    .put("subject", name)
                    .put("version", 1);
        }
        return post(UUID.randomUUID().toString(), request);
    }

    /** A framed value, whose schema is registered on the way. */
    static byte[] avro(String schema, String value) {
        return Encoded.framed(register("AVRO", schema), Encoded.avro(schema, value));
    }

    /** A framed value of the first message, in a proto3 file that may use any well-known type. */
    static byte[] protobuf(String messages, Object... numbersAndValues) {
        StringBuilder file = new StringBuilder("syntax = 'proto3'; import 'confluent/type/decimal.proto';");
        Stream.of("timestamp", "duration", "struct", "field_mask")
                .forEach(name -> file.append(" import 'google/protobuf/" + name + ".proto';"));
        return Encoded.framedMessage(register("PROTOBUF", file + " " + messages), Encoded.message(numbersAndValues));
    }

    /** A framed value of an object with these properties. */
    static byte[] json(String properties, String value) {
        int id = register("JSON", "{'type':'object','properties':{" + properties + "}}");
        return Encoded.framed(id, Topic.utf8(Encoded.json(value)));
    }

    private static int post(String subject, JsonNode body) {
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create(URL + "/subjects/" + URLEncoder.encode(subject, UTF_8) + "/versions"))
                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
                .build();
        HttpResponse<String> answer = unchecked(() -> HTTP.send(request, HttpResponse.BodyHandlers.ofString()));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return JsonMapper.shared().readTree(answer.body()).get("id").intValue();
    }
}
