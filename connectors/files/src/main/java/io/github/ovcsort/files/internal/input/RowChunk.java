package io.github.ovcsort.files.internal.input;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Whole rows of one input, which a task turns into records with a copy of the input's parser.
 *
 * <p>No record depends on the rows above it, but notices, errors and line numbers do. So the job's thread
 * {@linkplain #settle settles} the chunks in order. As a rule the copy has met nothing new, and its counts are added.
 * Otherwise the original parser reads the chunk again, and says just what it would have said of the whole file.
 */
public final class RowChunk implements Chunk {
    /** Where it starts in its input. */
    final long position;

    final int length;

    private final RowCutter cutter;

    private final boolean whole;

    /** The task and the job's thread. The last to be done hands the buffer back. */
    private final AtomicInteger users = new AtomicInteger(2);

    private byte @Nullable [] bytes;
    private @Nullable RowParser copy;
    private @Nullable RuntimeException failure;
    private volatile boolean read;
    private boolean settled;

    /** Rows that are in memory. Unless they are {@code whole}, the last is over the limit and cut short. */
    RowChunk(RowCutter cutter, long position, byte[] bytes, int length, boolean whole) {
        this.cutter = cutter;
        this.bytes = bytes;
        this.position = position;
        this.length = length;
        this.whole = whole;
    }

    /** Rows that are still in the file. */
    RowChunk(RowCutter cutter, long position, int length) {
        this.cutter = cutter;
        this.position = position;
        this.length = length;
        this.whole = true;
    }

    @Override
    public long size() {
        return length;
    }

    private synchronized byte[] bytes() {
        if (bytes == null) {
            bytes = cutter.read(position, length);
        }
        return bytes;
    }

    boolean endsInLineFeed() {
        return length > 0 && bytes()[length - 1] == '\n';
    }

    @Override
    public boolean readInto(Batch batch) {
        try {
            if (copy == null) {
                copy = cutter.copyParser();
                copy.reader.load(bytes(), length, whole);
            }
            if (!copy.readInto(batch, this)) {
                return false;
            }
            endReading(null);
        } catch (RuntimeException e) {
            endReading(e);
        }
        return true;
    }

    /** A copy's error lacks the line, and may not be the first. It is left to the job's thread, if that is to come. */
    private synchronized void endReading(@Nullable RuntimeException error) {
        if (error != null && settled) {
            throw error;
        }
        failure = error;
        read = true;
        release();
    }

    /** Has the original parser make the records, in place of a task. All earlier chunks must have been settled. */
    public Chunk parseWith(RowParser original) {
        Batch records = new Batch(new ByteSink(), Long.MAX_VALUE);
        original.reader.load(bytes(), length, whole);
        original.readInto(records, this);
        cutter.shareFindings();
        cutter.recycle(bytes());
        return Chunk.of(records);
    }

    public boolean isRead() {
        return read;
    }

    /** Takes the original parser past these rows, whether or not a task has read them yet. */
    public void settle(RowParser original) {
        if (!read || failure != null || !original.skipRowsOf(Objects.requireNonNull(copy))) {
            original.reader.load(bytes(), length, whole);
            original.inspect();
            cutter.shareFindings();
        }
        synchronized (this) {
            if (failure != null) {
                throw failure;
            }
            settled = true;
            release();
        }
    }

    private void release() {
        if (users.decrementAndGet() == 0) {
            cutter.recycle(bytes());
        }
    }
}
