package io.github.ovcsort.internal.group;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.records.GroupLimit;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.tree.Codes;
import org.jspecify.annotations.Nullable;

/**
 * Keeps all the elements, and leaves them encoded for a {@link GroupCursor}, which decodes only those that are wanted.
 * A group ends where a record's offset lies within the group's key.
 *
 * <pre>
 * result = (keyLength:varint payloadLength:varint key payload)*
 * </pre>
 *
 * <p>Only the first record of a group, and the first of a result, has its key. The others have a length of 0.
 */
public final class EachFormat<T, K extends @Nullable Object> extends MemberFormat<T, K, ByteSink> {
    private static final int LENGTHS = 6;

    private final GroupLimit groups = new GroupLimit(this, Long.MAX_VALUE);

    public EachFormat(GroupSpec<T, K> spec) {
        super(spec);
    }

    @Override
    public Rules rules() {
        return new Rules(this, null, Rules.NO_LIMIT, false);
    }

    /** Whether two whole records are in one group. */
    boolean joins(RecordView earlier, RecordView later) {
        return groups.joins(earlier, later, 0);
    }

    @Override
    public long heapBytes(long recordBytes, long records) {
        return recordBytes + LENGTHS * records;
    }

    @Override
    public Builder<ByteSink> begin(long heapBytes) {
        releases.beginResult();
        ByteSink result = new ByteSink();
        result.resize((int) heapBytes);
        RecordView first = new RecordView();
        return new Builder<>() {
            @Override
            public void add(RecordView record) {
                add(record, 0);
            }

            @Override
            public void add(RecordView record, int offset) {
                boolean joins = result.size() > 0 && groups.joins(first, record, Codes.sharedBytes(offset));
                int from = joins ? record.keyEnd : record.keyStart;
                int length = record.end - from;
                if (result.room() < length + Bytes.CACHE_LINE) {
                    // Only the last record can overrun the estimate, so growing by half would be a waste.
                    result.resize(result.size() + length + Bytes.CACHE_LINE);
                }
                result.writeVarLong(record.keyEnd - from);
                result.writeVarLong(record.end - record.keyEnd);
                int start = result.size();
                result.write(record.bytes, from, length);
                if (!joins) {
                    first.moveTo(result.array(), start, start + record.keyLength(), result.size());
                }
            }

            @Override
            public ByteSink finish() {
                return result;
            }
        };
    }
}
