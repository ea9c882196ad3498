package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.unchecked;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.security.KeyStore;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * A stand-in for Confluent's Schema Registry, written from its source, for what {@link Apicurio} cannot do: faults,
 * logins, contexts, GUIDs, rules and compiled Protobuf files.
 */
final class StandInRegistry implements AutoCloseable {
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);

    final List<String> requests = new CopyOnWriteArrayList<>();

    /** Each answers one request in the registry's place. */
    final Queue<HttpHandler> faults = new ConcurrentLinkedQueue<>();

    /** The header that a request must have, if any. */
    volatile String authorization;

    private final Map<String, ObjectNode> byPath = new ConcurrentHashMap<>();
    private final HttpServer server;

    StandInRegistry() {
        this(unchecked(() -> HttpServer.create(ANY_PORT, 0)));
    }

    private StandInRegistry(HttpServer server) {
        this.server = server;
        server.createContext("/", this::handle);
        server.start();
    }

    /** With the broker's certificate. */
    static StandInRegistry withTls() throws Exception {
        char[] password = Cluster.STORE_PASSWORD.toCharArray();
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(Cluster.KEY_STORE.toFile(), password), password);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        HttpsServer server = HttpsServer.create(ANY_PORT, 0);
        server.setHttpsConfigurator(new HttpsConfigurator(tls));
        return new StandInRegistry(server);
    }

    URI url() {
        return URI.create((server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort());
    }

    /** @param schema with ' for " */
    void register(int id, String type, String schema) {
        register(JsonMapper.shared()
                .createObjectNode()
                .put("id", id)
                .put("subject", "subject-" + id)
                .put("version", 1)
                .put("schemaType", type)
                .put("schema", schema.replace('\'', '"')));
    }

    /** @param entry the registry's answer, with ' for " */
    void register(String entry) {
        register(JsonMapper.shared().readTree(Encoded.json(entry)));
    }

    void register(JsonNode entry) {
        ObjectNode stored = entry.asObject().deepCopy();
        if (stored.path("schemaType").asString("").equals("AVRO")) {
            stored.remove("schemaType");
        }
        String subject = URLEncoder.encode(entry.get("subject").asString(), UTF_8);
        String plainSubject = entry.get("subject").asString().replaceFirst("^:.*:", "");
        // An id is looked up in the context that has it under the subject, and failing that in the default one.
        byPath.put("/schemas/ids/" + entry.get("id") + "?subject=" + plainSubject, stored);
        if (plainSubject.equals(entry.get("subject").asString())) {
            byPath.put("/schemas/ids/" + entry.get("id"), stored);
        }
        byPath.put("/schemas/guids/" + entry.path("guid").asString(""), stored);
        byPath.put("/subjects/" + subject + "/versions/" + entry.get("version"), stored);
    }

    private void handle(HttpExchange exchange) throws IOException {
        String request = exchange.getRequestURI().toString();
        requests.add(request);
        HttpHandler fault = faults.poll();
        ObjectNode entry =
                byPath.getOrDefault(request, byPath.get(exchange.getRequestURI().getRawPath()));
        String given = exchange.getRequestHeaders().getFirst("Authorization");
        if (fault != null) {
            fault.handle(exchange);
        } else if (authorization != null && !authorization.equals(given)) {
            answer(exchange, 401, "{\"error_code\":401,\"message\":\"Refused " + given + "\"}");
        } else if (entry == null) {
            answer(exchange, 404, "{\"error_code\":" + (request.startsWith("/schemas") ? 40403 : 40401) + "}");
        } else if (entry.path("schemaType").asString("").equals("PROTOBUF")
                && !entry.get("schema").asString().contains(";")
                && !request.contains("format=serialized")) {
            answer(
                    exchange,
                    200,
                    entry.deepCopy().put("schema", "syntax = \"proto3\";").toString());
        } else {
            answer(exchange, 200, entry.toString());
        }
    }

    static void answer(HttpExchange exchange, int status, String body) throws IOException {
        try (exchange) {
            byte[] bytes = body.getBytes(UTF_8);
            exchange.getResponseHeaders().add("Connection", "close");
            exchange.sendResponseHeaders(status, bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
