package io.github.ovcsort.internal.spill;

/** A finished run in spill storage. It can be read once. */
public final class StoredRun {
    final int id;
    final long storedLength;
    final ExtentList extents;

    private final int blockSize;
    private final long length;
    private boolean opened;

    StoredRun(int id, int blockSize, long length, long storedLength, ExtentList extents) {
        this.id = id;
        this.blockSize = blockSize;
        this.length = length;
        this.storedLength = storedLength;
        this.extents = extents;
    }

    /** The bytes that were written, before compression and checksums. */
    public long length() {
        return length;
    }

    public int blockSize() {
        return blockSize;
    }

    void markOpened() {
        if (opened) {
            throw new IllegalStateException("Run " + id + " has been opened before");
        }
        opened = true;
    }
}
