package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.memory.Reservation;
import org.jspecify.annotations.Nullable;

/**
 * Pays for what an operator holds between elements. It joins the pool when that outgrows a small sort, and leaves it on
 * {@link #release}, so that between large groups an endless join holds nothing of its pool.
 */
final class HeldMemory {
    /** The answer to {@link #settle}. */
    enum Verdict {
        FITS,
        AWAITS_POOL,
        MUST_SPILL
    }

    /** The heap that an element takes cannot be read, so it is estimated from the size of its record. */
    private static final int HEAP_PER_RECORD_BYTE = 3;

    private static final int HEAP_PER_ELEMENT = 64;

    /** A claim grows by this much more than it must, to keep off the pool's lock. */
    private static final int STEP = MemoryPlan.SMALL_BYTES;

    private final SortConfig settings;
    private final Runnable wake;
    private final int recordLimit;
    private final long usable;

    private @Nullable Account account;
    private long claimed;
    private long promised;
    private int largestRecord;
    private volatile boolean poolChanged;
    private volatile long peak;

    private record Account(Budget budget, Reservation claim) {}

    HeldMemory(SortConfig settings, Runnable wake) {
        this.settings = settings;
        this.wake = wake;
        this.recordLimit = settings.recordLimit().bytes();
        this.usable = settings.usableMemory();
    }

    void noteRecord(long bytes) {
        largestRecord = (int) Math.max(largestRecord, Math.min(bytes, recordLimit));
    }

    /** Notes an element that is kept as it is, and returns the heap that it is taken to need. */
    long weigh(long recordBytes) {
        noteRecord(recordBytes);
        return HEAP_PER_ELEMENT + HEAP_PER_RECORD_BYTE * recordBytes;
    }

    /** The least budget that holds so many bytes. */
    long budgetFor(long bytes) {
        return bytes + MemoryPlan.reserve(largestRecord);
    }

    /** Whether the budget and the whole pool are large enough for so many bytes. */
    boolean canHold(long bytes) {
        return isSmall(bytes) || budgetFor(bytes) <= usable;
    }

    private boolean isSmall(long bytes) {
        return account == null && bytes <= MemoryPlan.SMALL_BYTES;
    }

    /** Makes the claim cover so many bytes. After {@link Verdict#AWAITS_POOL} the owner will be woken. */
    Verdict settle(long bytes) {
        return settle(bytes, 0);
    }

    /**
     * @param pinned the part of the bytes that cannot spill. The pool is made to owe it, and so never asks it back.
     * @throws PoolExhaustedException if the pool owes too much to others
     */
    Verdict settle(long bytes, long pinned) {
        if (isSmall(bytes)) {
            return Verdict.FITS;
        }
        Account open = account();
        if (!coverLargest(open) || !pin(open, pinned)) {
            return Verdict.AWAITS_POOL;
        }
        if (claimed < bytes) {
            open.claim().resizeToward(bytes + STEP);
            claimed = open.claim().bytes();
            peak = Math.max(peak, open.budget().peak());
        } else if (claimed > 2 * (bytes + STEP)) {
            shrinkTo(bytes + STEP);
        }
        return claimed < bytes || isPressed(open, bytes) ? Verdict.MUST_SPILL : Verdict.FITS;
    }

    /** The reserve for large records comes first. The grant stays, and what is left of it is claimed again. */
    private boolean coverLargest(Account open) {
        if (open.budget().reserveForRecord(largestRecord) != null) {
            keep(open, 0);
        }
        if (open.budget().awaitsPool()) {
            open.budget().finishRevocation();
            return false;
        }
        open.budget().forceReserveForRecord(largestRecord);
        return true;
    }

    /** It asks for a little more, which leaves room to work in. */
    private boolean pin(Account open, long bytes) {
        if (bytes == 0 || Math.min(usable, budgetFor(bytes) + STEP) <= promised) {
            return true;
        }
        long wanted = Math.min(usable, budgetFor(bytes) + 2 * STEP);
        open.budget().setLeastMinimum(wanted);
        boolean given = !open.budget().awaitsPool();
        promised = given ? wanted : promised;
        return given;
    }

    private boolean isPressed(Account open, long bytes) {
        if (!poolChanged) {
            return false;
        }
        poolChanged = false;
        keep(open, bytes);
        if (open.budget().isOverShare()) {
            open.budget().releaseUnused();
        }
        boolean pressed = open.budget().isOverShare();
        if (pressed) {
            poolChanged = true;
        }
        return pressed;
    }

    /** Gives the pool all but so many bytes. */
    void shrinkTo(long bytes) {
        Account open = account();
        keep(open, bytes);
        open.budget().releaseUnused();
    }

    private void keep(Account open, long bytes) {
        open.claim().shrinkTo(bytes);
        claimed = open.claim().bytes();
    }

    private Account account() {
        if (account == null) {
            Budget budget = settings.newBudget(1, false, () -> {
                poolChanged = true;
                wake.run();
            });
            account = new Account(budget, budget.newReservation());
        }
        return account;
    }

    /** Returns everything to the pool, and can start afresh. */
    void release() {
        if (account != null) {
            account.budget().close();
        }
        account = null;
        claimed = 0;
        promised = 0;
        largestRecord = 0;
    }

    long peak() {
        return peak;
    }

    /** The start of an error's sentence, which names what set the limit. */
    String limit() {
        return (usable < settings.memory() ? "the pool of " : "the budget of ") + Sizes.format(usable);
    }

    /** The end of an error's sentence, which says how to get a budget of this size. */
    String remedy(long budget) {
        String size = Sizes.format((budget / Sizes.MIB + 1) * Sizes.MIB);
        return "memory to " + size + " or more" + (budget > settings.pool().limit() ? ", in a pool that large" : "");
    }
}
