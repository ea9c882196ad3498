package io.github.ovcsort.kafka.internal.schema;

import static java.time.format.DateTimeFormatter.RFC_1123_DATE_TIME;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.github.ovcsort.files.internal.bridge.JacksonVersions;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.Deadline;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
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
import tools.jackson.databind.node.MissingNode;

/**
 * Sends single requests whose answers are JSON, and stays open to a cancel while it waits. It follows no redirect and
 * quotes no answer, so credentials reach neither another host nor a message.
 */
final class RegistryHttp {
    private static final long CANCEL_CHECK_MILLIS = 100;

    /** For all the answers of one export. */
    private static final int MOST_BYTES = 32 * Sizes.MIB;

    /** @param json a missing node if the body is not JSON */
    record Answer(int status, JsonNode json) {}

    private final HttpClient client;
    private final Runnable checkCancelled;
    private final AtomicLong received = new AtomicLong();

    /** @param tls null for the JVM's own trust and keys */
    RegistryHttp(@Nullable SSLContext tls, Runnable checkCancelled) {
        HttpClient.Builder builder = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
        this.client = (tls == null ? builder : builder.sslContext(tls)).build();
        this.checkCancelled = checkCancelled;
    }

    /** A status that asks for another try is thrown, and every other returned. */
    Answer send(HttpRequest request, Deadline end) throws RegistryFailure {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Future<HttpResponse<Void>> pending = client.sendAsync(
                request,
                HttpResponse.BodyHandlers.ofByteArrayConsumer(part -> part.ifPresent(bytes -> {
                    if (received.addAndGet(bytes.length) > MOST_BYTES) {
                        throw new IllegalStateException("The answers are too long.");
                    }
                    body.writeBytes(bytes);
                })));
        try {
            HttpResponse<Void> response = await(pending, end);
            int status = response.statusCode();
            if (status >= 500 || status == 408 || status == 429) {
                throw RegistryFailure.passing("HTTP " + status, retryAfter(response));
            }
            return new Answer(status, parse(body.toByteArray()));
        } catch (ExecutionException e) {
            throw explain(requireNonNull(e.getCause()));
        } catch (TimeoutException e) {
            throw RegistryFailure.passing("no answer in time", Duration.ZERO);
        } finally {
            pending.cancel(true);
        }
    }

    /** The header has either seconds or a date. */
    private static Duration retryAfter(HttpResponse<?> response) {
        String value = response.headers().firstValue("Retry-After").orElse("0").strip();
        try {
            return value.matches("\\d{1,9}")
                    ? Duration.ofSeconds(Long.parseLong(value))
                    : Duration.between(Instant.now(), RFC_1123_DATE_TIME.parse(value, Instant::from));
        } catch (DateTimeException unreadable) {
            return Duration.ZERO;
        }
    }

    private static JsonNode parse(byte[] body) {
        try {
            return JsonMapper.shared().readTree(body);
        } catch (JacksonException e) {
            return MissingNode.getInstance();
        } catch (LinkageError e) {
            throw JacksonVersions.mismatched(e);
        }
    }

    private RegistryFailure explain(Throwable cause) {
        if (received.get() > MOST_BYTES) {
            return RegistryFailure.lasting("its answers have passed " + Sizes.format(MOST_BYTES)
                    + ". Check the URL, or export fewer schemas at a time");
        }
        if (cause instanceof SSLException && !String.valueOf(cause.getMessage()).contains("terminated")) {
            return RegistryFailure.lasting("TLS failed: " + Texts.escape(String.valueOf(cause.getMessage()))
                    + ". Check the URL, and schema.registry.ssl.truststore.location in " + ExportOption.CLIENT_CONFIG);
        }
        return RegistryFailure.passing(
                cause instanceof ConnectException ? "no connection" : "a broken connection", Duration.ZERO);
    }

    void pauseUntil(Deadline end) {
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
}
