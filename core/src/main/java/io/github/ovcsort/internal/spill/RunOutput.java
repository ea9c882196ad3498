package io.github.ovcsort.internal.spill;

/** Writes one run. Nothing is buffered between calls, and after a failure it takes no more. */
public final class RunOutput {
    private final SpillStore store;
    private final SpillSpace space;
    private final BlockFormat format;
    private final int id;
    private final int blockSize;
    private final ExtentList extents = new ExtentList();

    private Extent reserved = Extent.NONE;
    private long length;
    private long storedLength;
    private boolean writable = true;

    RunOutput(SpillStore store, int id, int blockSize) {
        this.store = store;
        this.space = store.space();
        this.format = store.format();
        this.id = id;
        this.blockSize = blockSize;
    }

    /** Appends the first {@code count} bytes of an array: whole blocks, except in the last call. */
    public void write(byte[] plain, int count) {
        checkWritable();
        if (count > 0 && length % blockSize != 0) {
            throw new IllegalStateException("Run " + id + " has ended with a short block");
        }
        writable = false;
        byte[] frames = store.scratch(blockSize);
        int filled = 0;
        for (int from = 0; from < count; from += blockSize) {
            int blockLength = Math.min(blockSize, count - from);
            if (filled + format.roomFor(blockLength) > frames.length) {
                store(frames, filled);
                filled = 0;
            }
            format.label(id, length / blockSize);
            filled = format.encode(plain, from, blockLength, frames, filled);
            length += blockLength;
        }
        store(frames, filled);
        writable = true;
    }

    /** Ends the run. */
    public StoredRun finish() {
        checkWritable();
        writable = false;
        space.unreserve(reserved);
        extents.trim();
        return new StoredRun(id, blockSize, length, storedLength, extents);
    }

    /** Frames may straddle extents. Refused bytes go elsewhere as they are, so no block is encrypted twice. */
    private void store(byte[] frames, int count) {
        int done = 0;
        while (done < count) {
            if (reserved.length() == 0) {
                reserved = space.reserve(reserved.end());
            }
            long start = reserved.start();
            int part = (int) Math.min(count - done, reserved.length());
            if (space.write(reserved, frames, done, part)) {
                append(start, start + part);
                reserved = new Extent(start + part, reserved.end());
                done += part;
                storedLength += part;
                store.countWritten(part);
            } else {
                // The refused extent is never offered again, so this loop ends.
                reserved = Extent.NONE;
            }
        }
    }

    private void append(long start, long end) {
        int last = extents.size() - 1;
        if (last >= 0 && extents.end(last) == start) {
            extents.setEnd(last, end);
        } else {
            extents.insert(last + 1, start, end);
            space.countExtents(last >= 0 ? 1 : 0);
        }
    }

    private void checkWritable() {
        store.checkOpen();
        if (!writable) {
            throw new IllegalStateException("Run " + id + " is finished, or has failed");
        }
    }
}
