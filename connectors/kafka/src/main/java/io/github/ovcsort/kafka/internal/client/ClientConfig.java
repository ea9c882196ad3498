package io.github.ovcsort.kafka.internal.client;

import static java.util.stream.Collectors.joining;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A user's client settings, and the secrets among them. It has no {@code toString} that could show one. */
public final class ClientConfig {
    private static final String SERVERS = "bootstrap.servers";

    /** What the snapshot's promises rest on. A file shared with other consumers often says otherwise. */
    private static final Map<String, Object> FIXED = Map.of(
            "isolation.level",
            "read_committed",
            "enable.auto.commit",
            false,
            "allow.auto.create.topics",
            false,
            "auto.offset.reset",
            "none",
            // This consumer has no thread of its own, so it fetches only while it is polled.
            "group.protocol",
            "classic",
            "key.deserializer",
            ByteArrayDeserializer.class,
            "value.deserializer",
            ByteArrayDeserializer.class);

    private static final Map<String, Object> DEFAULTS = Map.of(
            // Fetches lie outside the budget, and Kafka's own limit is 50 MiB for each broker.
            "fetch.max.bytes", 8 * Sizes.MIB,
            // The records are there already. A fetch that waits is past the end, and holds up the other partitions.
            "fetch.max.wait.ms", 20,
            "receive.buffer.bytes", -1);

    private static final Pattern SECRET_NAME = Pattern.compile("(?i)password|secret|jaas|user\\.info|[._](key|token)$");
    private static final Pattern SECRET_SETTING =
            Pattern.compile("(ssl|sasl)\\.[\\w.]{0,60}(password|secret|jaas\\.config|\\.key)\\s*+[=:]");
    private static final Pattern JAAS_OPTION =
            Pattern.compile("([\\w.]++)\\s*+=\\s*+(?:\"([^\"]++)|'([^']++)|([^\\s;]++))");

    private final Map<String, Object> settings = new HashMap<>();

    public ClientConfig(Map<String, ?> given) {
        settings.putAll(given);
        settings.values().removeIf(Objects::isNull);
        settings.keySet().removeIf(name -> name.startsWith("group."));
        settings.forEach(ClientConfig::refuseRunOnSecret);
        if (servers().isBlank()) {
            throw new IllegalArgumentException(
                    "The configuration has no " + SERVERS + ". Set it to a broker's HOST:PORT.");
        }
    }

    /** Kafka would log and quote the secret as a part of the harmless setting that it has run into. */
    private static void refuseRunOnSecret(String name, Object value) {
        if (value instanceof String text
                && !SECRET_NAME.matcher(name).find()
                && SECRET_SETTING.matcher(text).find()) {
            throw new IllegalArgumentException("The value of " + Texts.quote(name)
                    + " runs on into another setting. Give each a line of its own, with no backslash at its end.");
        }
    }

    public Map<String, Object> forConsumer() {
        Map<String, Object> all = new HashMap<>(DEFAULTS);
        all.putAll(settings);
        all.putAll(FIXED);
        return all;
    }

    Map<String, Object> forAdmin() {
        Map<String, Object> all = new HashMap<>(settings);
        // Each call has a timeout of its own, and the admin client refuses values of this that a consumer takes.
        all.remove("default.api.timeout.ms");
        return all;
    }

    /** The settings whose names start so, by the rest of their names. */
    public Map<String, Object> withPrefix(String prefix) {
        Map<String, Object> found = new HashMap<>();
        settings.forEach((name, value) -> {
            if (name.startsWith(prefix)) {
                found.put(name.substring(prefix.length()), value);
            }
        });
        return found;
    }

    /** An option of the brokers' login module, or the empty string. */
    public String jaasOption(String name) {
        Object jaas = settings.getOrDefault("sasl.jaas.config", "");
        return JAAS_OPTION
                .matcher(jaas instanceof Password secret ? secret.value() : jaas.toString())
                .results()
                .filter(option -> option.group(1).equals(name))
                .flatMap(option -> Stream.of(option.group(2), option.group(3), option.group(4)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
    }

    boolean has(String name) {
        return settings.containsKey(name);
    }

    String servers() {
        Object servers = settings.getOrDefault(SERVERS, "");
        return servers instanceof List<?> list
                ? list.stream().map(String::valueOf).collect(joining(","))
                : servers.toString();
    }

    /** The text without any secret of these settings. */
    public String hideSecrets(String text) {
        List<String> secrets = new ArrayList<>();
        settings.forEach((name, value) -> {
            if (value instanceof Password || SECRET_NAME.matcher(name).find()) {
                String secret = value instanceof Password password ? password.value() : value.toString();
                secrets.add(secret.strip());
                if (name.contains("jaas")) {
                    addJaasOptions(secret, secrets);
                }
            }
        });
        secrets.removeIf(String::isEmpty);
        secrets.sort(Comparator.comparingInt(String::length).reversed());
        for (String secret : secrets) {
            text = text.replace(secret, "[hidden]");
        }
        return text;
    }

    private static void addJaasOptions(String jaas, List<String> secrets) {
        for (Matcher option = JAAS_OPTION.matcher(jaas); option.find(); ) {
            for (int group = 2; group <= option.groupCount(); group++) {
                if (option.group(group) != null && !option.group(1).equals("username")) {
                    secrets.add(option.group(group));
                }
            }
        }
    }
}
