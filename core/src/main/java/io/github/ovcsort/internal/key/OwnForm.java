package io.github.ovcsort.internal.key;

import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.Arrays;

/**
 * A connector's byte form for values that are bytes already. They go into the key as they are, so no value's bytes may
 * be a prefix of another's, and the column may hold no null.
 *
 * @param <K> the type of the values
 */
public interface OwnForm<K> {
    void write(K value, ByteSink sink);

    /** Rebuilds a value. The array is valid until the next is read, so a view of it is no good for {@code reduce}. */
    K read(byte[] bytes, int from, int to);

    default byte[] bytesOf(K value) {
        ByteSink sink = new ByteSink();
        write(value, sink);
        return Arrays.copyOf(sink.array(), sink.size());
    }
}
