package io.github.ovcsort.kafka.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.ClientConfig;
import io.github.ovcsort.kafka.internal.client.Deadline;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.schema.RegistryEntry.Reference;
import io.github.ovcsort.kafka.internal.schema.RegistryHttp.Answer;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * Reads schemas through the REST API of Confluent's Schema Registry, which Apicurio and Karapace also serve. One thread
 * uses it. Its calls block, and throw a {@link TopicException} if they get no answer.
 */
final class RegistryClient {
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);
    private static final Duration LONGEST_TRY = Duration.ofSeconds(30);
    private static final int NO_SUCH_SCHEMA = 40403;

    private final RegistryUrls urls;
    private final String subject;
    private final Duration timeout;
    private final RegistryLogin login;
    private final RegistryHttp http;

    /** The server to ask next. It changes only after a failure. */
    private int server;

    RegistryClient(RegistryUrls urls, String topic, ClientConfig config, Duration timeout, Runnable checkCancelled) {
        this.urls = urls;
        this.subject = topic + "-value";
        this.timeout = timeout;
        this.login = new RegistryLogin(config);
        this.http = new RegistryHttp(login.tls(), checkCancelled);
    }

    /** Null if the registry says that there is none. Each context has ids of its own, and the subject tells which. */
    @Nullable
    RegistryEntry byId(SchemaId id) {
        if (id.isGuid()) {
            return get("/schemas/guids/" + id, "schema " + id);
        }
        return id.low() < 0 ? null : get("/schemas/ids/" + id + "?subject=" + encode(subject), "schema " + id);
    }

    RegistryEntry byReference(Reference reference) {
        String what = "version " + reference.version() + " of the subject " + Texts.quote(reference.subject());
        RegistryEntry entry = get(
                "/subjects/" + encode(reference.subject()) + "/versions/" + reference.version() + "?deleted=true",
                what);
        if (entry == null) {
            throw failure(
                    what,
                    "it shows none, though another schema refers to it. Register it again, or let this user read it");
        }
        return entry.inContextOf(reference.subject());
    }

    private static String encode(String subject) {
        return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }

    private @Nullable RegistryEntry get(String path, String what) {
        try {
            RegistryEntry entry = entryOf(askPatiently(path), path);
            return entry != null && entry.type().equals("PROTOBUF") ? compiled(entry, path) : entry;
        } catch (RegistryFailure e) {
            throw failure(what, e.reason);
        }
    }

    /**
     * A file that the registry has compiled needs no parser here. Apicurio answers with the text again, and Karapace
     * fails on a file with references, so the text stays unless one try gives something better.
     */
    private RegistryEntry compiled(RegistryEntry text, String path) {
        try {
            String asCompiled = path + (path.contains("?") ? "&" : "?") + "format=serialized";
            RegistryEntry compiled = entryOf(ask(asCompiled, Deadline.after(timeout)), path);
            return compiled == null ? text : text.withSchema(compiled.schema());
        } catch (RegistryFailure e) {
            return text;
        }
    }

    /** Null if the registry itself says that there is none. */
    private @Nullable RegistryEntry entryOf(Answer answer, String path) throws RegistryFailure {
        int status = answer.status();
        if (status == 401 || status == 403) {
            throw RegistryFailure.lasting("it refuses "
                    + (login.hasCredentials(url()) ? "the credentials" : "a request without credentials") + " (HTTP "
                    + status + "). Check basic.auth.user.info or bearer.auth.* in " + ExportOption.CLIENT_CONFIG);
        }
        String wrongUrl = "its answer (HTTP " + status + ") is not that of a schema registry"
                + (path.startsWith("/schemas/guids") ? " that knows GUIDs" : "") + ". Check the URL";
        try {
            int code = answer.json().path("error_code").asInt(0);
            if (status == 404 && (code == NO_SUCH_SCHEMA || (code / 100 == 404 && path.startsWith("/subjects")))) {
                return null;
            }
            if (status != 200) {
                throw RegistryFailure.lasting(
                        code / 100 != status ? wrongUrl : "it answers with its error " + code + ". See its log");
            }
            return RegistryEntry.of(answer.json());
        } catch (JacksonException e) {
            throw RegistryFailure.lasting(wrongUrl);
        }
    }

    /** Tries the servers in turn until the timeout, with a longer pause after each round. */
    private Answer askPatiently(String path) throws RegistryFailure {
        Deadline end = Deadline.after(timeout);
        int servers = urls.all().size();
        Duration backoff = FIRST_PAUSE;
        Duration pause = backoff;
        for (int tries = 1; ; tries++) {
            try {
                return ask(path, end);
            } catch (RegistryFailure e) {
                if (e.retryAfter == null) {
                    throw e;
                }
                server = (server + 1) % servers;
                pause = Collections.max(List.of(pause, e.retryAfter));
                if (tries % servers == 0) {
                    http.pauseUntil(Deadline.after(shorter(pause, timeout)).orEarlier(end));
                    backoff = shorter(backoff.multipliedBy(2), LONGEST_PAUSE);
                    pause = backoff;
                }
                if (end.hasPassed()) {
                    throw RegistryFailure.lasting("it failed " + Sizes.count(tries, "time", "times") + ", last with "
                            + e.reason + ". Check the URL and that the registry is up, or raise the timeout");
                }
            }
        }
    }

    /** One try, which leaves time for each other server, and for one more. */
    private Answer ask(String path, Deadline end) throws RegistryFailure {
        Duration share = shorter(timeout.dividedBy(urls.all().size() + 1L), LONGEST_TRY);
        Deadline endOfTry = Deadline.after(share).orEarlier(end);
        Answer answer = send(path, endOfTry);
        return answer.status() == 401 && login.forgetToken() ? send(path, endOfTry) : answer;
    }

    private Answer send(String path, Deadline end) throws RegistryFailure {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(RegistryUrls.withoutCredentials(url()) + path))
                .header("Accept", "application/vnd.schemaregistry.v1+json, application/json");
        login.headers(url(), http, end).forEach(request::header);
        return http.send(request.build(), end);
    }

    private URI url() {
        return urls.all().get(server);
    }

    private static Duration shorter(Duration one, Duration other) {
        return Collections.min(List.of(one, other));
    }

    private TopicException failure(String what, String reason) {
        return new TopicException(
                "Cannot get " + what + " from the registry at " + Texts.escape(urls.toString()) + ": " + reason + ".");
    }
}
