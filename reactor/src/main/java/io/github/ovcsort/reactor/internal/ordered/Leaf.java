package io.github.ovcsort.reactor.internal.ordered;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.records.RecordView;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An element in a tree of losers, with its own copy of its key. The key stays when the element has been taken. */
final class Leaf<T> extends RecordView {
    /** An array with more than this to spare is replaced, so that one long key is not paid for ever after. */
    private static final int MOST_SPARE = 256;

    @Nullable
    T element;

    T take() {
        T taken = Objects.requireNonNull(element);
        element = null;
        return taken;
    }

    void copyKey(RecordView key) {
        int length = key.keyEnd - key.keyStart;
        int spare = bytes.length - Bytes.SLACK - length;
        byte[] own = spare < 0 || spare > MOST_SPARE + length ? new byte[length + 2 * Bytes.SLACK] : bytes;
        System.arraycopy(key.bytes, key.keyStart, own, 0, length);
        moveTo(own, 0, length, length);
        tail = key.tail;
    }
}
