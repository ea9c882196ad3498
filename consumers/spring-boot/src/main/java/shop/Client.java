package shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static shop.Check.check;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Calls the service, and looks at what its sorts hold. */
record Client(int port, Service service, Path spill) {
    private static final int PATIENCE_SECONDS = 60;

    void readsAll(String path) throws IOException, InterruptedException {
        URLConnection connection =
                URI.create("http://127.0.0.1:" + port + path).toURL().openConnection();
        connection.setReadTimeout(PATIENCE_SECONDS * 1000);
        int id = 0;
        try (BufferedReader body = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8))) {
            for (String line; (line = body.readLine()) != null; id++) {
                check(line.equals("{\"id\":" + id + ",\"note\":\"" + Service.note(id) + "\"}"), "Wrong line: " + line);
            }
        }
        check(id == Service.COUNT, path + " gave only " + id + " lines");
        SortStats stats = ended(Outcome.COMPLETED);
        check(stats.peakSpillBytes() > Runtime.getRuntime().maxMemory(), "The result fits the heap: " + stats);
    }

    void leavesDuringTheResult() throws IOException, InterruptedException {
        try (Socket socket = request("/records")) {
            check(socket.getInputStream().readNBytes(100_000).length == 100_000, "The result was cut short");
            check(holdsMemory() && holdsAFile(), "The sort has nothing to release");
        }
        SortStats stats = ended(Outcome.CANCELLED);
        check(stats.recordsOut() < Service.COUNT / 2, "The sort ran far ahead of its client: " + stats);
    }

    void leavesBeforeTheResult() throws IOException, InterruptedException {
        try (Socket socket = request("/stalled")) {
            for (int waits = 0; !holdsAFile(); waits++) {
                check(waits < PATIENCE_SECONDS * 100, "The sort did not spill");
                Thread.sleep(10);
            }
            check(holdsMemory(), "The sort has no memory to release");
        }
        ended(Outcome.CANCELLED);
    }

    private Socket request(String path) throws IOException {
        Socket socket = new Socket("127.0.0.1", port);
        socket.setSoTimeout(PATIENCE_SECONDS * 1000);
        socket.getOutputStream().write(("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n").getBytes(UTF_8));
        return socket;
    }

    private SortStats ended(Outcome outcome) throws IOException, InterruptedException {
        SortStats stats = service.finished.poll(PATIENCE_SECONDS, SECONDS);
        check(stats != null && stats.outcome() == outcome, "The sort should be " + outcome + ": " + stats);
        check(!holdsMemory(), "Memory is still held: " + MemoryPool.shared());
        check(!holdsAFile(), "A spill file is still open");
        return stats;
    }

    private static boolean holdsMemory() {
        return MemoryPool.shared().usedBytes() > 0;
    }

    /** A spill file has no name in its directory, but Linux shows where each open descriptor came from. */
    private boolean holdsAFile() throws IOException {
        for (File descriptor : new File("/proc/self/fd").listFiles()) {
            try {
                if (Files.readSymbolicLink(descriptor.toPath()).startsWith(spill)) {
                    return true;
                }
            } catch (NoSuchFileException closedMeanwhile) {
                // It is not open, then.
            }
        }
        return false;
    }
}
