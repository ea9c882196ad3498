package io.github.ovcsort.internal.group;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.key.ValueKeys;
import io.github.ovcsort.internal.records.RecordView;
import java.util.AbstractMap.SimpleImmutableEntry;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The format of a sort that stores no elements, only a key and a value for each group. Records with equal keys collapse
 * into one.
 *
 * <pre>
 * payload = 00 value                the key's bytes rebuild the key
 *         | 01 length:int32 key value
 * </pre>
 */
abstract class EntryFormat<T, K extends @Nullable Object, V> extends GroupFormat<T, K, List<Map.Entry<K, V>>> {
    private static final int COPY_HEADER = 1 + Integer.BYTES;

    /** An entry, and a key that is rebuilt from a few bytes or has a record of its own. */
    private static final int ENTRY_BYTES = 192 * Heap.SCALE;

    /** The tail of a key whose bytes say all. */
    private static final Object NO_TAIL = new Object();

    EntryFormat(GroupSpec<T, K> spec, boolean endsInValue) {
        super(spec, endsInValue);
    }

    abstract void encodeValue(T element, ByteSink sink);

    abstract V decodeValue(RecordView record);

    @Override
    final int encode(T element, K key, ByteSink sink) {
        boolean exact = keys.encode(key, sink) == ValueKeys.Written.EXACTLY;
        int keyEnd = sink.size();
        sink.writeByte(exact ? 0 : 1);
        if (!exact) {
            sink.writeInt(0);
            codec.encode(Objects.requireNonNull(key), sink);
            Bytes.putInt(sink.array(), keyEnd + 1, sink.size() - keyEnd - COPY_HEADER);
        }
        encodeValue(element, sink);
        return keyEnd;
    }

    static boolean hasCopyOfKey(RecordView record) {
        return record.bytes[record.keyEnd] != 0;
    }

    static int valueStart(RecordView record) {
        return record.keyEnd + (hasCopyOfKey(record) ? COPY_HEADER + Bytes.getInt(record.bytes, record.keyEnd + 1) : 1);
    }

    private Object copyOfKey(RecordView record) {
        return codec.decode(record.bytes, record.keyEnd + COPY_HEADER, valueStart(record));
    }

    @Override
    public final Builder<List<Map.Entry<K, V>>> begin(long heapBytes) {
        return releases.newList(this::decode);
    }

    @Override
    public final long heapBytes(long recordBytes, long records) {
        return super.heapBytes(recordBytes, records) + ENTRY_BYTES * records;
    }

    @SuppressWarnings("unchecked") // What was encoded was a K.
    private Map.Entry<K, V> decode(RecordView record) {
        Object key =
                hasCopyOfKey(record) ? copyOfKey(record) : keys.decode(record.bytes, record.keyStart, record.keyEnd);
        return new SimpleImmutableEntry<>((K) key, decodeValue(record));
    }

    @Override
    public final boolean hasTails() {
        return keys.hasTail();
    }

    @Override
    protected final Object decodeTail(RecordView record) {
        return hasCopyOfKey(record) ? copyOfKey(record) : NO_TAIL;
    }

    @Override
    protected final int compareTails(Object a, Object b) {
        return a == NO_TAIL || b == NO_TAIL ? 0 : ValueKeys.compare(a, b);
    }
}
