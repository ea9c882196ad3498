package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.run.Piece;
import io.github.ovcsort.internal.tree.Row;
import org.jspecify.annotations.Nullable;

/** Where run formation gets its sorted batches. */
interface Supply {
    /**
     * The next batch in order of arrival, if it is ready.
     *
     * @param nothingHeld whether the caller has no records that it could write to make room
     */
    @Nullable
    Piece nextPiece(boolean nothingHeld);

    /** Whether every batch that was handed on has been taken. */
    boolean isSettled();

    /** Whether every record has been taken. */
    boolean isExhausted();

    /** Whether it is settled, and can go on only when records have been written out. */
    boolean isStuck();

    /** While paused, it claims no memory. */
    void pause(boolean paused);

    /** Hands on the batches that it is still filling. */
    void handOn();

    /** Tells it that no key beyond this record's is within the limit. */
    void cutOffAt(Row row);
}
