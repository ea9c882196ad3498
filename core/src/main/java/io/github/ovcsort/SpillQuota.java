package io.github.ovcsort;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.spill.Quota;

/**
 * One limit on the spill files of all the sorts that are given it through {@link SortOptions#maxSpill(SpillQuota)}. It is
 * safe to use from any thread.
 *
 * <p>A sort takes from the quota as its files grow, and gives all of it back when it ends. A sort that finds the quota used
 * up fails with a {@link io.github.ovcsort.error.SpillException}, and the others go on.
 */
public final class SpillQuota {
    final Quota quota;

    private SpillQuota(long bytes) {
        this.quota = new Quota(bytes);
    }

    /**
     * A new quota. It reserves nothing on the disk.
     *
     * @throws IllegalArgumentException if it is negative
     */
    public static SpillQuota of(long bytes) {
        if (bytes < 0) {
            throw new IllegalArgumentException(
                    "The SpillQuota is " + bytes + ". Set it to 0 or more; 0 forbids spilling.");
        }
        return new SpillQuota(bytes);
    }

    /** {@link #of(long)} as text, which is read as by {@link SortOptions#memory(String)}. */
    public static SpillQuota of(String size) {
        return of(Sizes.parse(size));
    }

    /** The most that its sorts may have on disk together. */
    public long limitBytes() {
        return quota.limit();
    }

    /** What its sorts have on disk now. */
    public long usedBytes() {
        return quota.used();
    }

    /** The most that its sorts have had on disk at one time. */
    public long peakBytes() {
        return quota.peak();
    }

    @Override
    public String toString() {
        return "SpillQuota[" + Sizes.format(usedBytes()) + " of " + Sizes.format(limitBytes()) + "]";
    }
}
