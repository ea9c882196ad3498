package io.github.ovcsort.files.internal.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Syncs a large file while it is still being written, so that the last sync has little left to wait for. */
final class WriteBehind {
    private static final long STEP = 32L << 20;

    private final FileChannel channel;
    private CompletableFuture<Boolean> syncing = CompletableFuture.completedFuture(true);
    private long unsynced;

    WriteBehind(FileChannel channel) {
        this.channel = channel;
    }

    void wrote(int bytes) throws IOException {
        unsynced += bytes;
        if (unsynced >= STEP && syncing.isDone()) {
            await();
            unsynced = 0;
            CompletableFuture<Boolean> next = new CompletableFuture<>();
            Thread thread = new Thread(() -> sync(next), "ovc-sort-sync");
            thread.setDaemon(true);
            thread.start();
            syncing = next;
        }
    }

    private void sync(CompletableFuture<Boolean> outcome) {
        try {
            channel.force(false);
            outcome.complete(true);
        } catch (IOException | RuntimeException | Error e) {
            outcome.completeExceptionally(e);
        }
    }

    /** Waits for the sync under way, and throws its failure: the system reports a lost write only once. */
    void await() throws IOException {
        try {
            syncing.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        }
    }
}
