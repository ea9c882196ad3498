package shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static shop.Check.check;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One request, whose body is read only when told to. Closing it before the end breaks the connection. */
final class Client implements AutoCloseable {
    static {
        System.setProperty("jdk.httpclient.receiveBufferSize", "65536");
    }

    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private final CompletableFuture<HttpResponse<InputStream>> response;

    Client(int port, String path) {
        URI uri = URI.create("http://127.0.0.1:" + port + path);
        response = HTTP.sendAsync(HttpRequest.newBuilder(uri).build(), BodyHandlers.ofInputStream());
    }

    InputStream readsStatus(int status) throws Exception {
        HttpResponse<InputStream> head = response.get(RunningShop.PATIENCE.toSeconds(), SECONDS);
        check(head.statusCode() == status, "The status should be " + status + ": " + head);
        return head.body();
    }

    String readsHeader(String name) throws Exception {
        readsStatus(200);
        return response.get().headers().firstValue(name).orElseThrow();
    }

    String readsBody(int status) throws Exception {
        return new String(readsStatus(status).readAllBytes(), UTF_8);
    }

    void readsOrders(List<String> expected) throws Exception {
        InputStream body = readsStatus(200);
        String before = "[";
        for (String start : expected) {
            String order = before + Orders.withNote(start);
            String sent = new String(body.readNBytes(order.length()), UTF_8);
            if (!sent.equals(order)) {
                throw new AssertionError("The next order should start with %s: %.100s".formatted(start, sent));
            }
            before = ",";
        }
        check(new String(body.readAllBytes(), UTF_8).equals("]"), "There are too many orders");
    }

    @Override
    public void close() throws IOException {
        if (!response.cancel(true) && !response.isCompletedExceptionally()) {
            response.join().body().close();
        }
    }
}
