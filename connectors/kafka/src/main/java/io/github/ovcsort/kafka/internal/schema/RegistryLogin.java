package io.github.ovcsort.kafka.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.ClientConfig;
import io.github.ovcsort.kafka.internal.client.Deadline;
import java.net.URI;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** The credentials and the TLS settings for a registry, under the names that Confluent's clients give them. */
final class RegistryLogin {
    private static final String PREFIX = "schema.registry.";
    private static final String ISSUER = "bearer.auth.issuer.endpoint.url";

    private final ClientConfig config;
    private final @Nullable OAuthClient oauth;

    /** Those that are the same for every request. */
    private final Map<String, String> fixedHeaders = new HashMap<>();

    RegistryLogin(ClientConfig config) {
        this.config = config;
        this.oauth = oauthClient();
        if (oauth == null) {
            addHeader("Authorization", "Bearer ", "bearer.auth.token");
        }
        addHeader("target-sr-cluster", "", "bearer.auth.logical.cluster");
        addHeader("Confluent-Identity-Pool-Id", "", "bearer.auth.identity.pool.id");
    }

    private void addHeader(String header, String start, String name) {
        String value = setting(name);
        if (value != null) {
            if (!fitsHeader(value)) {
                throw new TopicException(name + " is empty, or has a character that it cannot have. Copy it again.");
            }
            fixedHeaders.put(header, start + value);
        }
    }

    /** The HTTP client would quote a value that it refuses. */
    static boolean fitsHeader(String value) {
        return value.matches("\\p{Graph}+");
    }

    private @Nullable OAuthClient oauthClient() {
        String source = setting("bearer.auth.credentials.source");
        return switch (source != null ? source : setting(ISSUER) != null ? "OAUTHBEARER" : "STATIC_TOKEN") {
            case "STATIC_TOKEN" -> null;
            case "OAUTHBEARER" -> oauthClient("", "", "", "");
            case "SASL_OAUTHBEARER_INHERIT" ->
                oauthClient(
                        settingOr("sasl.oauthbearer.token.endpoint.url", ""),
                        settingOr("sasl.oauthbearer.client.credentials.client.id", config.jaasOption("clientId")),
                        settingOr(
                                "sasl.oauthbearer.client.credentials.client.secret", config.jaasOption("clientSecret")),
                        settingOr("sasl.oauthbearer.scope", config.jaasOption("scope")));
            default ->
                throw new TopicException("bearer.auth.credentials.source names a source that an export lacks."
                        + " Choose OAUTHBEARER, SASL_OAUTHBEARER_INHERIT or STATIC_TOKEN.");
        };
    }

    /** The arguments stand in for settings that the registry has none of its own for. */
    private OAuthClient oauthClient(String issuer, String id, String secret, String scope) {
        String ownIssuer = settingOr(ISSUER, issuer);
        String ownId = settingOr("bearer.auth.client.id", id);
        String ownSecret = settingOr("bearer.auth.client.secret", secret);
        if (Stream.of(ownIssuer, ownId, ownSecret).anyMatch(String::isEmpty)) {
            throw new TopicException("OAuth for the registry lacks a setting. Set " + ISSUER
                    + ", bearer.auth.client.id and bearer.auth.client.secret.");
        }
        return new OAuthClient(ownIssuer, basic(ownId + ":" + ownSecret), settingOr("bearer.auth.scope", scope));
    }

    /** The headers for a request to this server. With OAuth, it may first ask for a token. */
    Map<String, String> headers(URI server, RegistryHttp http, Deadline end) throws RegistryFailure {
        Map<String, String> headers = new HashMap<>(fixedHeaders);
        String userInfo = userInfo(server);
        if (oauth != null) {
            headers.put("Authorization", "Bearer " + oauth.token(http, end));
        } else if (userInfo != null) {
            headers.putIfAbsent("Authorization", basic(userInfo));
        }
        return headers;
    }

    boolean hasCredentials(URI server) {
        return oauth != null || fixedHeaders.containsKey("Authorization") || userInfo(server) != null;
    }

    /** To be called when a token is refused, as an expired one is. Returns whether a new one can be had. */
    boolean forgetToken() {
        if (oauth != null) {
            oauth.forgetToken();
        }
        return oauth != null;
    }

    private @Nullable String userInfo(URI server) {
        String source = setting("basic.auth.credentials.source");
        if ("SASL_INHERIT".equals(source)) {
            return config.jaasOption("username") + ":" + config.jaasOption("password");
        }
        String given = setting("basic.auth.user.info");
        return given == null || ("URL".equals(source) && server.getUserInfo() != null) ? server.getUserInfo() : given;
    }

    private static String basic(String userInfo) {
        return "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
    }

    private String settingOr(String name, String otherwise) {
        String value = setting(name);
        return value == null ? otherwise : value;
    }

    private @Nullable String setting(String name) {
        Object value = config.withPrefix(PREFIX)
                .getOrDefault(name, config.withPrefix("").get(name));
        return value == null ? null : (value instanceof Password secret ? secret.value() : value.toString()).strip();
    }

    /** Null for the JVM's own trust and keys. Kafka's client reads the stores, so it takes the same forms as for brokers. */
    @Nullable
    SSLContext tls() {
        Map<String, Object> settings = config.withPrefix(PREFIX);
        if (settings.keySet().stream().noneMatch(name -> name.startsWith("ssl."))) {
            return null;
        }
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            factory.configure(new ConfigDef().withClientSslSupport().parse(settings));
            return factory.sslContext();
        } catch (KafkaException e) {
            throw new TopicException("Cannot use the settings " + PREFIX + "ssl.*: "
                    + Texts.escape(config.hideSecrets(String.valueOf(e.getMessage())))
                    + ". Check the stores' paths, types and passwords.");
        }
    }
}
