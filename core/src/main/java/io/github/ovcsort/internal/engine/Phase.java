package io.github.ovcsort.internal.engine;

import org.jspecify.annotations.Nullable;

/**
 * What a sort's lane is doing. The lane is the one job that merges and touches the disk, and it moves in short steps,
 * between which its thread is free and the sort can be cancelled.
 *
 * <pre>
 * Forming ──► (spilled) Merging ──► Delivering
 *    └──────── (in memory) ───────────┘
 * </pre>
 */
interface Phase {
    /** Does some work. It returns the phase to step next, or null if this one has to wait for something. */
    @Nullable
    Phase step();
}
