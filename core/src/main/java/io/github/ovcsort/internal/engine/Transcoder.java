package io.github.ovcsort.internal.engine;

import io.github.ovcsort.error.RecordTooLargeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.codec.ElementCodec;
import io.github.ovcsort.internal.key.KeyEncoder;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;
import org.jspecify.annotations.Nullable;

/**
 * Turns elements into records and back. Whoever encodes holds this object's monitor; any thread may decode.
 *
 * <pre>
 * record  = key payload
 * payload = (nothing)            the key rebuilds the element
 *         | arrival? element     arrival: eight bytes, in a sort whose result is in arrival order
 * </pre>
 */
final class Transcoder<T> implements Tails {
    static final int ARRIVAL_BYTES = Long.BYTES;

    /** A tree keeps one tail for each leaf, outside the budget, so larger elements are decoded for each match. */
    private static final int LARGEST_KEPT_TAIL = 2 * Sizes.KIB;

    private final KeyEncoder<? super T> keys;
    private final ElementCodec<T> codec;
    private final Layout layout;
    private final int recordLimit;
    private final int arrivalBytes;

    private @Nullable Class<?> rebuiltClass;
    private volatile boolean rebuildsFromKeys;

    Transcoder(SortSpec<T> spec) {
        this.keys = spec.key().newEncoder();
        this.codec = spec.newCodec();
        this.layout = new Layout(spec.settings().memory());
        this.recordLimit = layout.recordLimit();
        this.arrivalBytes = spec.inArrivalOrder() ? ARRIVAL_BYTES : 0;
    }

    ByteSink newSink() {
        return layout.newSink();
    }

    /** Starts a record with its key, and says whether that alone rebuilds the element. */
    boolean encodeKey(T element, ByteSink sink) {
        sink.setSize(0);
        return keys.encode(element, sink) && (element.getClass() == rebuiltClass || mayRebuild(element.getClass()));
    }

    /** The same for a record made in a merge, when it is too late to tell the output to rebuild whole keys. */
    boolean encodeKeyOfResult(T element, ByteSink sink) {
        sink.setSize(0);
        return keys.encode(element, sink) && element.getClass() == rebuiltClass;
    }

    private boolean mayRebuild(Class<?> type) {
        if (arrivalBytes > 0 || codec.replaces(type)) {
            return false;
        }
        rebuiltClass = type;
        rebuildsFromKeys = true;
        return true;
    }

    void encodePayload(T element, long arrival, ByteSink sink) {
        if (arrivalBytes > 0) {
            sink.writeLong(arrival);
        }
        codec.encode(element, sink);
    }

    /** Whether some record has no payload, so that decoding needs whole keys. */
    boolean rebuildsFromKeys() {
        return rebuildsFromKeys;
    }

    /** Decodes a record whose payload has no arrival number. It needs its whole key only if it has no payload. */
    @SuppressWarnings("unchecked") // A key that rebuilds its element was the element.
    T decode(Row row) {
        return row.end == row.keyEnd
                ? (T) keys.decode(row.bytes, row.keyStart, row.keyEnd)
                : codec.decode(row.bytes, row.keyEnd, row.end);
    }

    boolean isTooLarge(long recordBytes) {
        return recordBytes - arrivalBytes > recordLimit;
    }

    /** @param exact false if encoding stopped before the end of the record */
    RecordTooLargeException tooLarge(String record, long bytes, boolean exact) {
        return layout.tooLarge(record + (exact ? " takes " : " asked for "), bytes);
    }

    Object tailOf(T element) {
        return keys.tailOf(element);
    }

    @Override
    public boolean exist() {
        return keys.hasTail();
    }

    @Override
    public Object of(Row row) {
        Object tail = row.tail;
        if (tail == null) {
            tail = keys.tailOf(codec.decode(row.bytes, row.keyEnd + arrivalBytes, row.end));
            row.tail = keepsTailOf(row) ? tail : null;
        }
        return tail;
    }

    boolean keepsTailOf(Row row) {
        return row.end - row.keyEnd <= LARGEST_KEPT_TAIL;
    }

    @Override
    public int compare(Object a, Object b) {
        return keys.compareTails(a, b);
    }
}
