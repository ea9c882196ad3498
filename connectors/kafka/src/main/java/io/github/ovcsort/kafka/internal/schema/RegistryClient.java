package io.github.ovcsort.kafka.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.github.ovcsort.files.internal.bind.Mappers;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.Deadline;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.schema.Registry.Entry;
import io.github.ovcsort.kafka.internal.schema.Registry.Reference;
import io.github.ovcsort.kafka.internal.snapshot.Selection;
import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Reads schemas through the REST API of Confluent's Schema Registry. One thread uses it.
 *
 * <p>It follows no redirect and quotes no answer, so credentials reach neither another host nor a message.
 */
final class RegistryClient implements Registry {
    private static final int TRIES = 6;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(250);
    private static final long CANCEL_CHECK_MILLIS = 100;

    /** For all the answers of one export. */
    private static final int MOST_BYTES = 32 * Sizes.MIB;

    private static final int NO_SUCH_SCHEMA = 40403;
    private static final String COMPILED = "format=serialized";

    private final String base;
    private final Duration timeout;
    private final Runnable checkCancelled;
    private final @Nullable String authorization;
    private final HttpClient http;
    private final AtomicLong received = new AtomicLong();

    @SuppressWarnings("ArrayRecordComponent") // Answers are never compared.
    private record Answer(int status, byte[] body) {}

    RegistryClient(URI url, Selection selection, Runnable checkCancelled) {
        this.base = withoutCredentials(url);
        this.timeout = selection.timeout();
        this.checkCancelled = checkCancelled;
        RegistryLogin login = new RegistryLogin(selection.config(), url);
        this.authorization = login.authorization();
        HttpClient.Builder builder = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
        SSLContext tls = login.tls();
        this.http = (tls == null ? builder : builder.sslContext(tls)).build();
    }

    static String withoutCredentials(URI url) {
        return url.getScheme() + "://" + url.getRawAuthority().replaceFirst(".*@", "")
                + url.getRawPath().replaceFirst("/+$", "");
    }

    @Override
    public @Nullable Entry byId(int id) {
        String path = "/schemas/ids/" + id;
        String what = "schema " + id;
        Entry entry = id < 0 ? null : get(path, what);
        // Some releases refuse this format for the other types.
        return entry != null && entry.type().equals("PROTOBUF") ? get(path + "?" + COMPILED, what) : entry;
    }

    @Override
    public Entry byReference(Reference reference, String type) {
        String what = "version " + reference.version() + " of the subject " + Texts.quote(reference.subject());
        Entry entry = get(
                "/subjects/" + URLEncoder.encode(reference.subject(), UTF_8).replace("+", "%20") + "/versions/"
                        + reference.version() + "?deleted=true" + (type.equals("PROTOBUF") ? "&" + COMPILED : ""),
                what);
        if (entry == null) {
            throw failure(what, "it has none, though another schema refers to it. Register it again");
        }
        return entry;
    }

    /** Null if the registry itself says that there is none. */
    private @Nullable Entry get(String path, String what) {
        Answer answer = askPatiently(path, what);
        if (answer.status == 401 || answer.status == 403) {
            throw failure(
                    what,
                    "it refuses " + (authorization == null ? "a request without credentials" : "the credentials")
                            + " (HTTP " + answer.status
                            + "). Check basic.auth.user.info or bearer.auth.token in " + ExportOption.CLIENT_CONFIG);
        }
        String wrongUrl = "its answer (HTTP " + answer.status + ") is not that of a schema registry. Check the URL";
        try {
            JsonNode json = JsonMapper.shared().readTree(answer.body);
            int code = json.path("error_code").asInt(0);
            if (answer.status == 404
                    && (code == NO_SUCH_SCHEMA || (code / 100 == 404 && path.startsWith("/subjects")))) {
                return null;
            }
            if (answer.status != 200) {
                throw failure(
                        what,
                        code / 100 != answer.status ? wrongUrl : "it answers with its error " + code + ". See its log");
            }
            return new Entry(
                    json.hasNonNull("schemaType") ? json.path("schemaType").asString() : "AVRO",
                    json.required("schema").asString(),
                    json.path("references")
                            .valueStream()
                            .map(each -> new Reference(
                                    each.required("name").asString(),
                                    each.required("subject").asString(),
                                    each.required("version").intValue()))
                            .toList());
        } catch (JacksonException e) {
            throw failure(what, wrongUrl);
        } catch (LinkageError e) {
            throw Mappers.mismatched(e);
        }
    }

    /** Tries again after what may pass, with pauses that double, all within the timeout. */
    private Answer askPatiently(String path, String what) {
        Deadline end = Deadline.after(timeout);
        Duration pause = FIRST_PAUSE;
        for (int tries = 1; ; tries++, pause = pause.multipliedBy(2)) {
            String problem;
            try {
                Answer answer = ask(path, Deadline.after(timeout.dividedBy(2)).orEarlier(end));
                if (answer.status < 500 && answer.status != 408 && answer.status != 429) {
                    return answer;
                }
                problem = "HTTP " + answer.status;
            } catch (ExecutionException e) {
                problem = problemOf(requireNonNull(e.getCause()), what);
            } catch (TimeoutException e) {
                problem = "no answer in time";
            }
            if (tries < TRIES) {
                pause(Deadline.after(pause).orEarlier(end));
            }
            if (tries == TRIES || end.hasPassed()) {
                throw failure(
                        what,
                        "it failed " + Sizes.count(tries, "time", "times") + ", last with " + problem
                                + ". Check the URL and that the registry is up, or raise the timeout");
            }
        }
    }

    /** Throws what another try would not mend. */
    private String problemOf(Throwable cause, String what) {
        if (received.get() > MOST_BYTES) {
            throw failure(
                    what,
                    "its answers have passed " + Sizes.format(MOST_BYTES)
                            + ". Check the URL, or export fewer schemas at a time");
        }
        if (cause instanceof SSLException && !String.valueOf(cause.getMessage()).contains("terminated")) {
            throw failure(
                    what,
                    "TLS failed: " + Texts.escape(String.valueOf(cause.getMessage()))
                            + ". Check the URL, and schema.registry.ssl.truststore.location in "
                            + ExportOption.CLIENT_CONFIG);
        }
        return cause instanceof ConnectException ? "no connection" : "a broken connection";
    }

    private Answer ask(String path, Deadline end) throws ExecutionException, TimeoutException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path))
                .header("Accept", "application/vnd.schemaregistry.v1+json, application/json");
        if (authorization != null) {
            request.header("Authorization", authorization);
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Future<HttpResponse<Void>> response = http.sendAsync(
                request.build(),
                HttpResponse.BodyHandlers.ofByteArrayConsumer(part -> part.ifPresent(bytes -> {
                    if (received.addAndGet(bytes.length) > MOST_BYTES) {
                        throw new IllegalStateException("The answers are too long.");
                    }
                    body.writeBytes(bytes);
                })));
        try {
            return new Answer(await(response, end).statusCode(), body.toByteArray());
        } finally {
            response.cancel(true);
        }
    }

    private void pause(Deadline end) {
        try {
            await(new CompletableFuture<Boolean>(), end);
        } catch (ExecutionException | TimeoutException over) {
            // Nothing completes that future.
        }
    }

    private <T> T await(Future<T> result, Deadline end) throws ExecutionException, TimeoutException {
        while (true) {
            checkCancelled.run();
            try {
                return result.get(CANCEL_CHECK_MILLIS, MILLISECONDS);
            } catch (TimeoutException stillWaiting) {
                if (end.hasPassed()) {
                    throw stillWaiting;
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new TopicException("The export's thread was interrupted while it waited for the registry.", e);
            }
        }
    }

    private TopicException failure(String what, String reason) {
        return new TopicException(
                "Cannot get " + what + " from the registry at " + Texts.escape(base) + ": " + reason + ".");
    }
}
