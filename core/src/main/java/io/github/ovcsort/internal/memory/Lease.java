package io.github.ovcsort.internal.memory;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A fixed amount of a {@link Pool}, for what can neither grow nor spill. Any thread may close it. */
public final class Lease {
    private final Pool.Member member;

    /** Null once it is not needed, so that the pool does not keep its owner alive. */
    private volatile @Nullable Runnable wake;

    /**
     * @param wake says, under the pool's lock, that {@link #isGranted} has news
     * @throws io.github.ovcsort.error.PoolExhaustedException if the pool owes too much to others, and it may not wait
     */
    public Lease(Pool pool, Duration patience, long bytes, Runnable wake) {
        this.wake = wake;
        this.member = pool.newFixedMember(patience, this::wake);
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
        if (member.isWaiting()) {
            return false;
        }
        wake = null;
        return true;
    }

    public void close() {
        member.setMinimum(0);
    }
}
