package io.github.ovcsort.internal.spill;

import org.jspecify.annotations.Nullable;

/** Disk space that sorts share. A sort takes from it as its files grow, and gives all back when they are deleted. */
public final class Quota {
    private final long limit;
    private final @Nullable Quota outer;
    private long used;
    private long peak;

    public Quota(long limit) {
        this(limit, null);
    }

    /** A quota whose bytes also count against an outer one. */
    Quota(long limit, @Nullable Quota outer) {
        this.limit = limit;
        this.outer = outer;
    }

    /** The least of its own limit and the outer ones. */
    public long leastLimit() {
        return outer == null ? limit : Math.min(limit, outer.leastLimit());
    }

    /** After a {@link #take} that got nothing: this quota or the outer one, whichever is to blame. */
    synchronized Quota exhausted() {
        return outer == null || used == limit ? this : outer.exhausted();
    }

    public long limit() {
        return limit;
    }

    public synchronized long used() {
        return used;
    }

    public synchronized long peak() {
        return peak;
    }

    /** Takes as much of so many bytes as is free, and returns how much that is. */
    synchronized long take(long most) {
        long taken = Math.min(most, limit - used);
        taken = outer == null ? taken : outer.take(taken);
        used += taken;
        peak = Math.max(peak, used);
        return taken;
    }

    synchronized void giveBack(long bytes) {
        used -= bytes;
        if (outer != null) {
            outer.giveBack(bytes);
        }
    }
}
