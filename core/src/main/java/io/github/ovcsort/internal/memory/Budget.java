package io.github.ovcsort.internal.memory;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.records.RecordLimit;
import java.time.Duration;
import java.util.ArrayDeque;

/**
 * The memory of one sort. Every buffer is paid for by a {@link Claim}, and the claims stay within both the sort's own
 * limit and what its pool has granted.
 *
 * <p>Drained pages are kept for reuse. They count against the grant only while no buffer needs their room.
 */
public final class Budget {
    /** The answer to {@link #cover}. */
    public enum Cover {
        GIVEN,
        /** The pool will wake the sort. */
        AWAITS_POOL,
        /** The sort must free some of its own memory first. */
        NO_ROOM
    }

    /** A page's array header and slack, its block, and its places in lists. */
    public static final int PAGE_OVERHEAD = 96;

    private static final MemoryPlan SMALL = new MemoryPlan(RecordLimit.MIN_MEMORY, 1);

    private final Pool.Member member;
    private final long limit;
    private final int parallelism;
    private final boolean recordsGrow;
    private final Claim reserve = new Claim();
    private ArrayDeque<byte[]> freePages = new ArrayDeque<>();

    private volatile int largestRecord = -1;
    private volatile MemoryPlan layout = SMALL;
    private int largestInLayout = -1;
    private int pageSize = SMALL.pageSize();
    private long claimed;
    private long allocated;
    private long peak;
    private boolean joined;
    private volatile boolean confined;
    private boolean closed;

    /** A budget that does not wait for a place in its pool. */
    public Budget(long limit, int parallelism, Pool pool, boolean recordsGrow, Runnable wake) {
        this(limit, parallelism, pool, Duration.ZERO, recordsGrow, wake);
    }

    /**
     * @param poolWait how long to wait when the pool cannot promise the minimum
     * @param recordsGrow whether a merge can make larger records, for which room is then left from the start
     * @param wake called, without waiting, when the pool has granted a minimum or wants memory back
     */
    public Budget(long limit, int parallelism, Pool pool, Duration poolWait, boolean recordsGrow, Runnable wake) {
        this.limit = limit;
        this.parallelism = parallelism;
        this.member = pool.newMember(poolWait, wake);
        this.recordsGrow = recordsGrow;
    }

    /** The largest record that the reserve covers; -1 while the sort is small and outside its pool. */
    public int largestRecord() {
        return largestRecord;
    }

    /** Joins the pool if need be, and raises the minimum and the reserve to what records of this size call for. */
    public Cover cover(int recordBytes) {
        return recordBytes <= largestRecord ? Cover.GIVEN : coverLarger(recordBytes);
    }

    private synchronized Cover coverLarger(int recordBytes) {
        if (closed || !require(recordBytes, true)) {
            return Cover.AWAITS_POOL;
        }
        long total = claimed + MemoryPlan.reserve(recordBytes) - reserve.bytes;
        if (total > ceiling(recordBytes) || member.growTo(total, total) < total) {
            return Cover.NO_ROOM;
        }
        coverAtOnce(recordBytes);
        return Cover.GIVEN;
    }

    /** Covers a record that exists already. The pool may take a moment to catch up. */
    public synchronized void coverAtOnce(int recordBytes) {
        if (recordBytes > largestRecord && !closed) {
            require(recordBytes, false);
            largestRecord = recordBytes;
            long more = MemoryPlan.reserve(recordBytes) - reserve.bytes;
            reserve.insist(more, more);
            reserve.allocate(more);
            updateLayout();
        }
    }

    /**
     * Has the pool owe this much from now on, for what cannot be spilled. After false the pool will wake the sort.
     * {@link #cover} comes first.
     */
    public synchronized boolean raiseMinimum(long bytes) {
        return !closed && member.require(bytes, true);
    }

    private boolean require(int recordBytes, boolean canWait) {
        joined = true;
        return member.require(Math.min(limit, RecordLimit.minimumMemory(recordBytes)), canWait);
    }

    /** The sizes that suited the memory within reach at the last {@link #updateLayout}. */
    public MemoryPlan layout() {
        return layout;
    }

    /** Follows a change in the memory within reach, or in the largest record. */
    public synchronized void updateLayout() {
        long memory = Math.max(SMALL.memory(), reach());
        if (largestRecord < 0 || (memory == layout.memory() && largestRecord == largestInLayout)) {
            return;
        }
        layout = MemoryPlan.of(memory, parallelism, largestRecord);
        largestInLayout = largestRecord;
        if (layout.pageSize() != pageSize) {
            pageSize = layout.pageSize();
            freePages.clear();
        }
    }

    /** How much more could be claimed now. */
    public synchronized long free() {
        return reach() - claimed;
    }

    /** What the claims add up to. */
    public synchronized long claimed() {
        return claimed;
    }

    public synchronized long peak() {
        return peak;
    }

    /** Whether another sort is waiting for memory that this one holds. */
    public boolean isOverShare() {
        return member.isOverShare();
    }

    /** Gives a waiting sort what is unclaimed, and says whether this one has to free more. */
    public boolean mustShrink() {
        yieldToPool();
        return isOverShare();
    }

    /** Gives a waiting sort what is unclaimed. */
    public void yieldToPool() {
        if (isOverShare()) {
            returnUnclaimed();
        }
    }

    public synchronized void returnUnclaimed() {
        if (joined) {
            member.shrinkTo(claimed);
            dropFreePages();
        }
    }

    /** Keeps later claims within the sort's minimum, which the pool never asks back. */
    public synchronized void confineToMinimum() {
        confined = true;
        updateLayout();
    }

    public boolean isConfined() {
        return confined;
    }

    /** Returns everything to the pool, whoever still holds a claim. */
    public synchronized void close() {
        closed = true;
        freePages = new ArrayDeque<>(0);
        if (joined) {
            member.leave();
        }
    }

    public Claim newClaim() {
        return new Claim();
    }

    private long reach() {
        return largestRecord < 0 ? limit : Math.min(ceiling(largestRecord), member.reach());
    }

    private long ceiling(int largest) {
        if (confined) {
            return Math.min(limit, RecordLimit.minimumMemory(largest));
        }
        long growth = MemoryPlan.reserve(new RecordLimit(limit).bytes()) - MemoryPlan.reserve(largest);
        return recordsGrow ? limit - Math.max(0, growth) : limit;
    }

    private void dropFreePages() {
        long room = largestRecord < 0 ? limit : member.granted();
        while (!freePages.isEmpty() && allocated + freePages.size() * (long) (pageSize + PAGE_OVERHEAD) > room) {
            freePages.pop();
        }
    }

    /** A part of the budget, held for one purpose. Buffers are allocated from it once it has been claimed. */
    public final class Claim {
        private volatile long bytes;
        private long spent;

        private Claim() {}

        public long bytes() {
            return bytes;
        }

        /** Claims up to {@code most} more bytes, or none if {@code least} cannot be had, and returns how many. */
        public long tryAdd(long least, long most) {
            synchronized (Budget.this) {
                long total = Math.min(claimed + most, largestRecord < 0 ? limit : ceiling(largestRecord));
                if (largestRecord >= 0 && !closed && total >= claimed + least) {
                    total = member.growTo(claimed + least, total);
                }
                return closed || total < claimed + least ? 0 : add(total - claimed);
            }
        }

        /**
         * Like {@link #tryAdd}, for what the minimum is sized to hold when nothing else can be freed. It overdraws only
         * while a pool has taken back memory faster than the list of runs could shrink.
         */
        public long insist(long least, long most) {
            synchronized (Budget.this) {
                long added = tryAdd(least, most);
                return added > 0 ? added : add(least);
            }
        }

        /** Makes this a claim of exactly so many bytes, all allocated. If they cannot be had, nothing changes. */
        public boolean tryHold(long total) {
            synchronized (Budget.this) {
                if (total > bytes && tryAdd(total - bytes, total - bytes) == 0) {
                    return false;
                }
                allocate(total - spent);
                keepAllocated();
                return true;
            }
        }

        /** Like {@link #tryHold}, but takes what there is. Repeated, it collects memory as that comes free. */
        public void approach(long total) {
            if (total == bytes) {
                return;
            }
            synchronized (Budget.this) {
                if (total > bytes) {
                    tryAdd(1, total - bytes);
                }
                tryHold(Math.min(total, bytes));
            }
        }

        /** Like {@link #tryHold}. With {@code insist} it takes the bytes even if they are not free, and cannot fail. */
        public boolean hold(long total, boolean insist) {
            if (total == bytes) {
                return true;
            }
            synchronized (Budget.this) {
                if (insist && total > bytes) {
                    insist(total - bytes, total - bytes);
                }
                return tryHold(total);
            }
        }

        /** Records that claimed bytes now lie in buffers other than pages, or, if negative, that they no longer do. */
        public void allocate(long count) {
            synchronized (Budget.this) {
                spent += count;
                allocated += count;
                dropFreePages();
            }
        }

        /** An array for so many bytes of records. Only a result of reduce can make it take more than is claimed. */
        public byte[] newPage(int capacity) {
            byte[] free;
            synchronized (Budget.this) {
                free = capacity == pageSize ? freePages.poll() : null;
                allocate(capacity + PAGE_OVERHEAD);
                if (spent > bytes) {
                    insist(spent - bytes, spent - bytes);
                }
            }
            return free != null ? free : new byte[capacity + Bytes.SLACK];
        }

        /** Takes a page back. Its bytes stay claimed. */
        public void recycle(byte[] page) {
            synchronized (Budget.this) {
                if (page.length - Bytes.SLACK == pageSize && !closed) {
                    freePages.push(page);
                }
                allocate(-costOf(page));
            }
        }

        /** Takes a page back and gives up its bytes. */
        public void release(byte[] page) {
            synchronized (Budget.this) {
                recycle(page);
                add(-costOf(page));
            }
        }

        private static long costOf(byte[] page) {
            return (long) page.length - Bytes.SLACK + PAGE_OVERHEAD;
        }

        /** Gives up whatever is claimed beyond {@code total}. */
        public void keep(long total) {
            synchronized (Budget.this) {
                add(Math.min(0, total - bytes));
            }
        }

        /** Gives up whatever is not allocated. */
        public void keepAllocated() {
            synchronized (Budget.this) {
                keep(spent);
            }
        }

        /** Claimed bytes that are not allocated yet. */
        public long unspent() {
            synchronized (Budget.this) {
                return bytes - spent;
            }
        }

        /** Gives up a claim that has no pages. */
        public void release() {
            tryHold(0);
        }

        @SuppressWarnings("NonAtomicVolatileUpdate") // Under the budget's lock.
        private long add(long count) {
            bytes += count;
            claimed += count;
            peak = Math.max(peak, claimed);
            return count;
        }
    }
}
