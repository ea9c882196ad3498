package io.github.ovcsort.internal.memory;

import java.time.Duration;

/**
 * A fixed amount of a {@link Pool}, for what can neither grow nor spill. Any thread may close it. One that is in a pipeline
 * can be suspended for an older pipeline's sake, and is then granted again later.
 */
public final class Lease {
    private final Pool.Member member;

    /**
     * @param wake says, under the pool's lock, that {@link #isGranted} has news
     * @throws io.github.ovcsort.error.PoolExhaustedException if the pool owes too much to others, and it may not wait
     */
    public Lease(Pool pool, Duration patience, Pipeline pipeline, long bytes, Runnable wake) {
        this.member = pool.newFixedMember(patience, pipeline, wake);
        member.setMinimum(bytes);
    }

    /** Whether the bytes may be used. If the wait has been too long, this throws. */
    public boolean isGranted() {
        return !member.isWaiting();
    }

    /** Says that the bytes are not in use, which the pool waits for if it has suspended the lease. */
    public void giveBack() {
        member.finishRevocation();
    }

    /** {@link #isGranted}, but a lease that is granted leaves its pipeline, so it stays granted and keeps nobody alive. */
    public boolean keep() {
        return member.detach();
    }

    public void close() {
        member.setMinimum(0);
    }
}
