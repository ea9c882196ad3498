package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.memory.Reservation;
import io.github.ovcsort.internal.spill.FrameFormat;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Pays for what an operator holds between elements. It is in the pool only while that is more than a small sort, and its
 * minimum there rises and falls with its largest record and with what cannot spill.
 */
final class HeldMemory {
    /** The answer to {@link #settle}. */
    enum Verdict {
        FITS,
        /** The holder will be woken. */
        AWAITS_POOL,
        MUST_SPILL
    }

    /** The reservation and the minimum move in steps, to keep off the pool's lock. */
    private static final int STEP = MemoryPlan.SMALL_BYTES;

    /** Every budget has room for records of this size, so they are not counted. */
    static final int SMALL_RECORD = FrameFormat.FRAME_BYTES;

    private final SortConfig config;
    private final Holder holder;
    private final int recordLimit;
    private final long usable;

    /** How many large records are held, by their size rounded up. */
    private final TreeMap<Integer, Long> largeRecords = new TreeMap<>();

    private int largestRecord = SMALL_RECORD;
    private @Nullable Account account;
    private long peak;

    private static final class Account {
        final Budget budget;
        final Reservation held;
        long minimum;
        int reservedForRecord;

        Account(Budget budget) {
            this.budget = budget;
            this.held = budget.newReservation();
        }
    }

    HeldMemory(SortConfig config, Holder holder) {
        this.config = config;
        this.holder = holder;
        this.recordLimit = config.recordLimit().bytes();
        this.usable = config.usableMemory();
    }

    /** Notes that a record of this size is held from now on (+1) or no longer (-1), on the heap or on disk. */
    void countRecord(int bytes, long change) {
        if (bytes > SMALL_RECORD) {
            int roundedUp = Math.min(recordLimit, bytes | (Integer.highestOneBit(bytes) / 64 - 1));
            largeRecords.merge(roundedUp, change, (count, more) -> count + more == 0 ? null : count + more);
            largestRecord = largeRecords.isEmpty() ? SMALL_RECORD : largeRecords.lastKey();
        }
    }

    void forgetRecords() {
        largeRecords.clear();
        largestRecord = SMALL_RECORD;
    }

    /** The least budget that holds so many bytes. */
    long budgetFor(long bytes) {
        return bytes + MemoryPlan.reserve(largestRecord);
    }

    /** Whether the budget and the whole pool are large enough for so many bytes. */
    boolean canHold(long bytes) {
        return bytes <= MemoryPlan.SMALL_BYTES || budgetFor(bytes) <= usable;
    }

    /**
     * Makes the reservation cover what is held.
     *
     * @param pinned the bytes that cannot spill. The pool is made to owe them, and so never asks them back.
     * @throws io.github.ovcsort.error.PoolExhaustedException if the pool owes too much to others
     */
    Verdict settle(long spillable, long pinned) {
        long bytes = spillable + pinned;
        // It leaves the pool a little below where it joins, so that a steady stream does not come and go.
        if (bytes + largestRecord <= MemoryPlan.SMALL_BYTES + (account == null ? SMALL_RECORD : 0)) {
            close();
            return Verdict.FITS;
        }
        if (account == null) {
            account = new Account(config.newBudget(1, false, holder::onPoolChange));
        }
        Budget budget = account.budget;
        followWithMinimum(account, pinned);
        if (budget.isOverShare()) {
            shrinkTo(account, bytes);
            if (spillable == 0) {
                budget.finishRevocation();
            } else if (budget.isOverShare()) {
                return Verdict.MUST_SPILL;
            }
        }
        if (budget.awaitsPool()) {
            return Verdict.AWAITS_POOL;
        }
        return reserve(account, bytes) || spillable == 0 ? Verdict.FITS : Verdict.MUST_SPILL;
    }

    /** Whether the pool wants memory back, or has yet to give some. Otherwise {@link #settle} would answer as before. */
    boolean isAskedOrAsking() {
        return account != null && (account.budget.isOverShare() || account.budget.awaitsPool());
    }

    /** The minimum is a little more than what is pinned, which leaves room to work in. */
    private void followWithMinimum(Account open, long pinned) {
        if (open.budget.largestRecord() != largestRecord) {
            open.budget.setLargestRecord(largestRecord);
            open.budget.releaseUnused();
        }
        long needed = Math.min(usable, budgetFor(pinned) + STEP);
        if (needed > open.minimum || needed < open.minimum - 2 * STEP) {
            open.minimum = Math.min(usable, needed + STEP);
            open.budget.setLeastMinimum(open.minimum);
            open.budget.releaseUnused();
        }
    }

    /** The room for the largest record comes first. The grant stays, and what is left of it is reserved again. */
    private boolean reserve(Account open, long bytes) {
        if (open.reservedForRecord < largestRecord) {
            open.held.release();
            open.budget.forceReserveForRecord(largestRecord);
        }
        open.reservedForRecord = largestRecord;
        if (open.held.bytes() < bytes) {
            open.held.resizeToward(bytes + STEP);
            peak = Math.max(peak, open.budget.peak());
        } else if (open.held.bytes() > bytes + bytes / 8 + 2 * STEP) {
            shrinkTo(open, bytes + STEP);
        }
        return open.held.bytes() >= bytes;
    }

    private static void shrinkTo(Account open, long bytes) {
        open.held.shrinkTo(bytes);
        open.budget.releaseUnused();
    }

    /** Reserves up to {@code wanted} bytes beside those pinned, until the next {@link #settle}, and returns how many. */
    long borrow(long wanted, long pinned) {
        if (account == null || account.budget.isOverShare()) {
            settle(0, pinned);
            return STEP;
        }
        reserve(account, pinned + wanted);
        return Math.max(STEP, account.held.bytes() - pinned);
    }

    /** Leaves the pool, until a {@link #settle} needs it again. */
    void close() {
        if (account != null) {
            account.budget.close();
            account = null;
        }
    }

    /** What the latest {@link #settle} has got, which may be less than it asked for. */
    long reserved() {
        return account == null ? 0 : account.held.bytes();
    }

    long peak() {
        return peak;
    }

    /** The start of an error's sentence, which names what set the limit. */
    String limit() {
        return (usable < config.memory() ? "the pool of " : "the budget of ") + Sizes.format(usable);
    }

    /** The end of an error's sentence, which says how to get a budget of this size. */
    String remedy(long budget) {
        String size = Sizes.format((budget / Sizes.MIB + 1) * Sizes.MIB);
        return "memory to " + size + " or more" + (budget > config.pool().limit() ? ", in a pool that large" : "");
    }
}
