package io.github.ovcsort.internal.memory;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A fixed amount of a {@link Pool}, for what can neither grow nor spill. Any thread may close it. One that is in a pipeline
 * can be suspended for an older pipeline's sake, and is then granted again later.
 */
public final class Lease {
    private final Pool.Member member;
    private volatile @Nullable Runnable wake;

    /**
     * @param wake says, under the pool's lock, that {@link #isGranted} has news
     * @throws io.github.ovcsort.error.PoolExhaustedException if the pool owes too much to others, and it may not wait
     */
    public Lease(Pool pool, Duration patience, Pipeline pipeline, long bytes, Runnable wake) {
        this.wake = wake;
        this.member = pool.newFixedMember(patience, pipeline, this::wake);
        member.setMinimum(bytes);
    }

    private void wake() {
        Runnable owner = wake;
        if (owner != null) {
            owner.run();
        }
    }

    /** Whether the bytes may be used. If the wait has been too long, this throws. */
    public boolean isGranted() {
        return !member.isWaiting();
    }

    /** Says that the bytes are not in use, which the pool waits for if it has suspended the lease. */
    public void giveBack() {
        member.finishRevocation();
    }

    /** Wakes nobody any more, so that the pool does not keep the owner alive. */
    public void detach() {
        wake = null;
    }

    public void close() {
        member.setMinimum(0);
    }
}
