package io.github.ovcsort.internal.pages;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.config.Stats;
import io.github.ovcsort.internal.spool.RecordSpool;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The accounts of a sort whose front end spills too. Both keep to one limit on the disk, and the last report covers both, so
 * it waits until the front end is done.
 */
public final class SecondDisk {
    private final SortConfig config;
    private final @Nullable Consumer<Stats> onFinish;
    private volatile @Nullable Stats ofTheSort;

    public SecondDisk(SortConfig users) {
        this.config = RecordSpool.sharingSpillLimit(users);
        this.onFinish = users.onFinish();
    }

    /** The settings for the front end. */
    public SortConfig config() {
        return config.withListeners(null, null);
    }

    public SortConfig sortConfig() {
        return config.withListeners(config.onProgress(), stats -> ofTheSort = stats);
    }

    /** Calls the user's listener, once the sort has ended. */
    public void report(Stats.State state, long bytesWritten) {
        Stats sort = ofTheSort;
        if (onFinish != null && sort != null) {
            onFinish.accept(new Stats(
                    state,
                    sort.recordsIn(),
                    sort.recordsOut(),
                    sort.runs(),
                    sort.mergePasses(),
                    sort.spilledBytes() + bytesWritten,
                    Objects.requireNonNull(config.spill().quota()).peak(),
                    sort.peakMemoryBytes(),
                    sort.elapsedNanos()));
        }
    }
}
