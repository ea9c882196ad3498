package io.github.ovcsort.kafka.internal;

import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** Hands one chunk to a thread of its own, to be hashed and written, while the caller fills the next. */
final class WriteBehind implements AutoCloseable {
    private final Consumer<ByteSink> writer;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> {
        Thread created = new Thread(task, "ovc-sort-export-writer");
        created.setDaemon(true);
        return created;
    });

    private CompletableFuture<ByteSink> written = CompletableFuture.completedFuture(new ByteSink());

    WriteBehind(Consumer<ByteSink> writer) {
        this.writer = writer;
    }

    /** Starts on {@code full}, and returns the chunk before it, which has been written. */
    ByteSink swap(ByteSink full) {
        ByteSink free = await();
        written = CompletableFuture.supplyAsync(
                () -> {
                    writer.accept(full);
                    return full;
                },
                thread);
        return free;
    }

    /** Waits for the last chunk, and throws what writing it threw. */
    ByteSink await() {
        try {
            return written.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }

    /** Waits too, so that the file can be closed, but leaves it to the caller's own failure to be reported. */
    @Override
    public void close() {
        written.exceptionally(failure -> new ByteSink()).join();
        thread.shutdown();
    }
}
