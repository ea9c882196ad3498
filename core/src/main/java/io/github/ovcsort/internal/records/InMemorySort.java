package io.github.ovcsort.internal.records;

import org.jspecify.annotations.Nullable;

/**
 * A whole input that has been sorted without runs. If its memory is needed before it has all been polled, the rest is read as
 * a chunk and sorted again, and from then on it gives no result.
 *
 * @param <R> the type of a result
 */
public interface InMemorySort<R> extends Chunk {
    /** About how much heap one result takes. */
    int RESULT_BYTES = 128 * 1024;

    /** The next result, or null if there is none. */
    @Nullable
    R poll();

    boolean isDrained();

    /** The heap that it keeps. */
    long heapBytes();

    /** Its memory is reserved already, so this only says how large its batches should be. */
    @Override
    default long size() {
        return heapBytes() / 64;
    }
}
