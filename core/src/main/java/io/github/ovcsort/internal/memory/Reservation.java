package io.github.ovcsort.internal.memory;

/** A part of a {@link Budget}, held for one purpose. A buffer is allocated only once its bytes are reserved. */
public final class Reservation {
    private final Budget budget;
    private final boolean forPages;
    private volatile long bytes;

    Reservation(Budget budget, boolean forPages) {
        this.budget = budget;
        this.forPages = forPages;
    }

    public long bytes() {
        return bytes;
    }

    /** Grows or shrinks to this size and returns true. If the bytes are not free, nothing changes. */
    public boolean tryResize(long total) {
        return total == bytes || resize(total, total);
    }

    /** Comes as close to this size as the free bytes allow. Repeated, it collects memory as that comes free. */
    public void resizeToward(long total) {
        if (total != bytes) {
            resize(0, total);
        }
    }

    /**
     * Grows by so many bytes, if that is more than none, whether or not they are free. It is for what the sort's minimum
     * is sized to hold, so it overdraws only while the pool has taken memory back faster than the sort could shrink.
     */
    public void forceGrow(long more) {
        synchronized (budget) {
            if (more > 0 && !tryResize(bytes + more)) {
                set(bytes + more);
            }
        }
    }

    /** Gives up whatever it has beyond this size. */
    public void shrinkTo(long total) {
        synchronized (budget) {
            set(Math.min(bytes, total));
        }
    }

    public void release() {
        shrinkTo(0);
    }

    private boolean resize(long least, long most) {
        synchronized (budget) {
            long total = most <= bytes ? most : bytes + budget.obtain(Math.max(1, least - bytes), most - bytes);
            set(total);
            return total >= least;
        }
    }

    private void set(long total) {
        budget.account(total - bytes, forPages ? 0 : total - bytes);
        bytes = total;
    }
}
