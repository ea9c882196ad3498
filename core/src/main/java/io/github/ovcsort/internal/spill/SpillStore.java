package io.github.ovcsort.internal.spill;

import io.github.ovcsort.internal.bytes.Sizes;
import org.jspecify.annotations.Nullable;

/**
 * The runs of one sort. It does no I/O and holds no buffer until the first run is created.
 *
 * <p>One thread at a time may use a store with its inputs and outputs, since they share one scratch buffer. The two
 * counters may be read from any thread.
 */
public final class SpillStore implements AutoCloseable {
    private final SpillSettings settings;

    private int ioSize = 16 * Sizes.KIB;
    private int maxExtents = 256;
    private @Nullable SpillSpace space;
    private @Nullable BlockFormat format;
    private byte @Nullable [] scratch;
    private int lastRunId;
    private boolean closed;

    private volatile long bytesWritten;
    private volatile long peakBytes;

    public SpillStore(SpillSettings settings) {
        this.settings = settings;
    }

    /** The heap that a store holds once it is in use, apart from its extents. */
    public static long bufferBytes(SpillSettings settings, int ioSize) {
        return (long) scratchSize(ioSize)
                + (settings.compressed() ? BlockCompressor.HEAP_BYTES : 0)
                + (settings.encrypted() ? BlockCipher.HEAP_BYTES : 0);
    }

    /**
     * Sizes the store, before its first use and whenever the sort's memory changes.
     *
     * @param ioSize the most plain bytes in one I/O call
     * @param maxExtents about how many extents to remember, beyond one for each run
     */
    public void useMemory(int ioSize, int maxExtents) {
        if (ioSize != this.ioSize) {
            scratch = null;
        }
        this.ioSize = ioSize;
        this.maxExtents = Math.max(1, maxExtents);
        if (space != null) {
            space.limitExtents(ioSize, this.maxExtents);
        }
    }

    /** Starts a run. Several may be open at once. */
    public RunOutput create(int blockSize) {
        checkOpen();
        // An id is part of a nonce, so it must not wrap round.
        lastRunId = Math.incrementExact(lastRunId);
        return new RunOutput(this, lastRunId, blockSize);
    }

    /** Starts the one reading of a run. */
    public RunInput open(StoredRun run) {
        checkOpen();
        run.markOpened();
        return new RunInput(this, run);
    }

    /** The bytes stored so far, with checksums and after compression. */
    public long bytesWritten() {
        return bytesWritten;
    }

    /** The most bytes on disk at one time: the lengths of the files, gaps included. */
    public long peakBytes() {
        return peakBytes;
    }

    /** Deletes the files. It never throws, and may be called again. */
    @Override
    public void close() {
        closed = true;
        if (space != null) {
            space.close();
        }
        space = null;
        format = null;
        scratch = null;
    }

    void checkOpen() {
        if (closed) {
            throw new IllegalStateException("The spill store is closed");
        }
    }

    SpillSpace space() {
        if (space == null) {
            space = new SpillSpace(settings);
            space.limitExtents(ioSize, maxExtents);
        }
        return space;
    }

    BlockFormat format() {
        if (format == null) {
            format = new BlockFormat(settings);
        }
        return format;
    }

    /** The shared buffer, with room for a frame at least. Its contents last for one read or write. */
    byte[] scratch(int blockSize) {
        int size = scratchSize(Math.max(ioSize, blockSize));
        if (scratch == null || scratch.length < size) {
            scratch = new byte[size];
        }
        return scratch;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes at a time.
    void countWritten(int bytes) {
        bytesWritten += bytes;
        peakBytes = space().fileBytes();
    }

    /** Framing adds up to 24 bytes to a block of 4 KiB, and LZ4 works in 1/255 more than a block and 16 bytes. */
    private static int scratchSize(int ioSize) {
        return ioSize + ioSize / 100 + 64;
    }
}
