package io.github.ovcsort.internal.spill;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A disk that hangs: reads or writes block their thread until they are released. */
public final class StallingStorage implements Storage {
    private final Storage storage;
    private boolean readsStalled;
    private boolean writesStalled;
    private int waiting;

    public StallingStorage(Storage storage) {
        this.storage = storage;
    }

    public synchronized StallingStorage stallReads() {
        readsStalled = true;
        return this;
    }

    public synchronized StallingStorage stallWrites() {
        writesStalled = true;
        return this;
    }

    /** Lets the stalled calls, and all later ones, go through. */
    public synchronized void release() {
        readsStalled = false;
        writesStalled = false;
        notifyAll();
    }

    /** Waits until some call is stalled, and fails the test if none is in time. */
    public synchronized void awaitStall(Duration timeout) throws InterruptedException {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (waiting == 0) {
            long left = deadline - System.nanoTime();
            if (left <= 0) {
                throw new AssertionError("No read or write stalled within " + timeout);
            }
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }

    @Override
    public SpillFile create(Path directory) throws IOException {
        return new ForwardingFile(storage.create(directory)) {
            @Override
            public int read(long position, byte[] target, int from, int length) throws IOException {
                waitWhile(() -> readsStalled);
                return super.read(position, target, from, length);
            }

            @Override
            public void write(long position, byte[] source, int from, int length) throws IOException {
                waitWhile(() -> writesStalled);
                super.write(position, source, from, length);
            }
        };
    }

    private synchronized void waitWhile(BooleanSupplier stalled) throws IOException {
        waiting++;
        notifyAll();
        try {
            while (stalled.getAsBoolean()) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ClosedByInterruptException();
        } finally {
            waiting--;
        }
    }
}
