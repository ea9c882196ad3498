package io.github.ovcsort.internal.group;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import io.github.ovcsort.internal.key.KeyEncoder;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.internal.key.ValueKeys;
import io.github.ovcsort.internal.records.GroupLimit;
import io.github.ovcsort.internal.records.RecordView;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * The format of a sort that keeps the elements of its groups.
 *
 * <pre>
 * key     = group order?       no order follows a group that is written in part
 * payload = header element     header: a varint of the group's length, and of how it was written
 * </pre>
 */
abstract class MemberFormat<T, K extends @Nullable Object, R> extends GroupFormat<T, K, R>
        implements GroupLimit.Groups {
    private static final int EXACTLY = 1;
    private static final int IN_PART = 2;
    private static final int FLAG_BITS = 2;

    private final @Nullable KeyEncoder<? super T> orderKeys;
    private final Comparator<? super T> order;

    private record Tail<T>(@Nullable Object key, T element) {}

    MemberFormat(GroupSpec<T, K> spec) {
        super(spec, true);
        KeySpec<? super T> within = spec.order();
        this.orderKeys = within == null ? null : within.newEncoder();
        this.order = within == null ? (unusedA, unusedB) -> 0 : within.comparator();
    }

    @Override
    final int encode(T element, K key, ByteSink sink) {
        int start = sink.size();
        int flags = switch (keys.encode(key, sink)) {
            case EXACTLY -> EXACTLY;
            case IN_ORDER -> 0;
            case IN_PART -> IN_PART;
        };
        int length = sink.size() - start;
        if (orderKeys != null && flags != IN_PART) {
            orderKeys.encode(element, sink);
        }
        int keyEnd = sink.size();
        sink.writeVarLong((long) length << FLAG_BITS | flags);
        codec.encode(element, sink);
        return keyEnd;
    }

    private static long headerOf(RecordView record) {
        return new ByteSource(record.bytes, record.keyEnd).readVarLong();
    }

    /** This needs only the record's payload. */
    @SuppressWarnings("unchecked") // What was encoded was a T.
    final T decode(RecordView record) {
        ByteSource payload = new ByteSource(record.bytes, record.keyEnd);
        payload.readVarLong();
        return (T) codec.decode(record.bytes, payload.position(), record.end);
    }

    /** The key of a whole record's group: from its bytes if they say all, or else from its element. */
    @SuppressWarnings({"unchecked", "NullAway"}) // What was encoded was a K, which may be null.
    final K keyOf(RecordView record) {
        return (headerOf(record) & EXACTLY) != 0
                ? (K) keys.decode(record.bytes, record.keyStart, record.keyStart + prefixLength(record))
                : spec.key().apply(decode(record));
    }

    @Override
    public final int prefixLength(RecordView record) {
        return (int) (headerOf(record) >>> FLAG_BITS);
    }

    @Override
    public final boolean haveSameTail(RecordView earlier, RecordView later) {
        return (headerOf(earlier) & IN_PART) == 0
                || ValueKeys.compare(((Tail<?>) tailOf(earlier)).key(), ((Tail<?>) tailOf(later)).key()) == 0;
    }

    @Override
    public final boolean hasTails() {
        return keys.hasTail() || (orderKeys != null && orderKeys.hasTail());
    }

    @Override
    protected final Object decodeTail(RecordView record) {
        T element = decode(record);
        return new Tail<>((headerOf(record) & IN_PART) == 0 ? null : spec.key().apply(element), element);
    }

    @Override
    @SuppressWarnings("unchecked") // They come from decodeTail.
    protected final int compareTails(Object a, Object b) {
        Tail<T> left = (Tail<T>) a;
        Tail<T> right = (Tail<T>) b;
        int byGroup = ValueKeys.compare(left.key(), right.key());
        return byGroup != 0 ? byGroup : order.compare(left.element(), right.element());
    }
}
