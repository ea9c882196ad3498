package io.github.ovcsort.internal.group;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.records.RecordView;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Steps through the results of an {@link EachFormat}. One thread at a time uses it. */
public final class GroupCursor<T, K extends @Nullable Object> {
    private final EachFormat<T, K> format;
    private final Supplier<@Nullable ByteSink> results;
    private final RecordView record = new RecordView();

    /** The first record of the latest group. */
    private final RecordView first = new RecordView();

    private ByteSource unread = new ByteSource(record.bytes, 0);
    private int size;
    private boolean loaded;
    private boolean startsGroup;

    /** The supplier gives the next result, or null if none is ready. */
    public GroupCursor(EachFormat<T, K> format, Supplier<@Nullable ByteSink> results) {
        this.format = format;
        this.results = results;
    }

    /** Moves to the next record unless it has one, and says whether it has. */
    public boolean load() {
        if (loaded || (isUsedUp() && !poll())) {
            return loaded;
        }
        boolean startsResult = unread.position() == 0;
        int keyLength = (int) unread.readVarLong();
        int length = keyLength + (int) unread.readVarLong();
        int start = unread.skip(length);
        record.moveTo(unread.array(), start, start + keyLength, start + length);
        startsGroup = keyLength > 0 && !(startsResult && first.hasPayload() && format.joins(first, record));
        loaded = true;
        return true;
    }

    /** Polling ends the budget's cover for the last result, so nothing may refer to that any more. */
    private boolean poll() {
        if (size > 0) {
            byte[] copy = Arrays.copyOfRange(first.bytes, first.keyStart, first.end + Bytes.SLACK);
            first.moveTo(copy, 0, first.keyLength(), first.length());
            dropResult();
        }
        ByteSink next = results.get();
        if (next != null) {
            unread = new ByteSource(next.array(), 0);
            size = next.size();
        }
        return next != null;
    }

    /** Whether it has gone past every record that it has polled. */
    public boolean isUsedUp() {
        return !loaded && unread.position() == size;
    }

    /** Whether the record is the first of a group that has not been opened. */
    public boolean startsGroup() {
        return startsGroup;
    }

    /** Opens the group that the record starts, and returns its key. The record stays. */
    public K openGroup() {
        startsGroup = false;
        first.moveTo(record.bytes, record.keyStart, record.keyEnd, record.end);
        return format.keyOf(record);
    }

    /** Decodes the record, and goes past it. */
    public T take() {
        T element = format.decode(record);
        skip();
        return element;
    }

    public void skip() {
        if (loaded) {
            format.releases.release(record);
        }
        loaded = false;
    }

    private void dropResult() {
        record.moveTo(new byte[0], 0, 0, 0);
        unread = new ByteSource(record.bytes, 0);
        size = 0;
    }

    /** Lets go of all records. */
    public void close() {
        dropResult();
        first.moveTo(record.bytes, 0, 0, 0);
        loaded = false;
    }
}
