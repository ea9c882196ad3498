package io.github.ovcsort.kafka.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.ClientConfig;
import java.net.URI;
import java.util.Base64;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** The credentials and the TLS settings for a registry, under the names that Confluent's clients give them. */
final class RegistryLogin {
    private static final String PREFIX = "schema.registry.";

    private final ClientConfig config;
    private final URI url;

    RegistryLogin(ClientConfig config, URI url) {
        this.config = config;
        this.url = url;
    }

    /** The value of the header {@code Authorization}, or null for none. */
    @Nullable
    String authorization() {
        String token = setting("bearer.auth.token");
        if (token != null) {
            if (!token.matches("\\p{Graph}+")) {
                throw new TopicException(
                        "bearer.auth.token is empty, or has a character that no token has. Copy it again.");
            }
            return "Bearer " + token;
        }
        String source = setting("basic.auth.credentials.source");
        String given = setting("basic.auth.user.info");
        String userInfo = "SASL_INHERIT".equals(source)
                ? config.jaasOption("username") + ":" + config.jaasOption("password")
                : given == null || ("URL".equals(source) && url.getUserInfo() != null) ? url.getUserInfo() : given;
        return userInfo == null ? null : "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8));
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
