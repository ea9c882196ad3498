package io.github.ovcsort.internal.memory;

import io.github.ovcsort.internal.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/** Whole records in one array, and a link to the page after it. */
public final class Page {
    /** The array's header and slack, this object, and a share of the objects that refer to it. */
    public static final int OVERHEAD = 96;

    public final byte[] bytes;
    public int end;
    public @Nullable Page next;

    public Page(byte[] bytes) {
        this.bytes = bytes;
    }

    public int capacity() {
        return bytes.length - Bytes.SLACK;
    }

    public int room() {
        return capacity() - end;
    }

    /** What this page takes from the budget. */
    public int cost() {
        return capacity() + OVERHEAD;
    }
}
