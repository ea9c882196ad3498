package io.github.ovcsort.internal.intake;

import io.github.ovcsort.internal.batch.DedupTable;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.NeedsMemory;
import io.github.ovcsort.internal.memory.PageAllocator;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.run.Run;
import java.util.ArrayDeque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A batch on its way through the {@link Intake}. While it is {@code BUSY}, one job has it to itself. */
final class PendingBatch {
    enum State {
        /** More chunks may join it. */
        OPEN,
        UNREAD,
        /** It has been read, and waits for its turn at the dedup table. */
        HASHED,
        READ,
        /** It has its run, or an error in place of that. */
        SORTED,
        BUSY
    }

    final ArrayDeque<Chunk> chunks = new ArrayDeque<>();

    /** Pays for sorting, and then for the pages. */
    final PageAllocator pages;

    State state = State.OPEN;

    /** The sizes of its chunks, until they have been read. */
    long size;

    /** As far as it is known: a chunk's may show only as that is read. */
    int largestRecord;

    /** Whether it is one chunk that is too large to pay for. */
    boolean oversized;

    @Nullable
    Workspace workspace;

    int @Nullable [] hashes;

    @Nullable
    Run run;

    volatile @Nullable RuntimeException error;

    PendingBatch(Budget budget) {
        this.pages = new PageAllocator(budget);
    }

    PendingBatch(Budget budget, DedupTable.PaidBatch survivors) {
        this(budget);
        this.workspace = new Workspace(survivors.reservation(), survivors.batch());
        markRead();
    }

    void add(Chunk chunk, long chunkSize) {
        chunks.add(chunk);
        size += chunkSize;
        largestRecord = Math.max(largestRecord, chunk.largestRecord());
    }

    Workspace workspace() {
        return Objects.requireNonNull(workspace);
    }

    /** Reserves at least so much for sorting it, and returns null, or else what it lacks. */
    @Nullable
    NeedsMemory reservePages(long bytes) {
        return NeedsMemory.toResize(
                pages.reservation(), Math.max(bytes, pages.reservation().bytes()));
    }

    void readInto(Batch batch) {
        while (!chunks.isEmpty() && !batch.isFull()) {
            if (chunks.getFirst().readInto(batch)) {
                chunks.removeFirst();
            }
        }
    }

    /** Moves the chunks that did not fit to a batch of their own. */
    PendingBatch splitOffUnread(Budget budget) {
        PendingBatch rest = new PendingBatch(budget);
        rest.state = State.UNREAD;
        rest.oversized = oversized;
        rest.chunks.addAll(chunks);
        rest.size = size;
        chunks.clear();
        return rest;
    }

    /** Notes that its chunks have become records. */
    void markRead() {
        state = hashes == null ? State.READ : State.HASHED;
        largestRecord = workspace().batch().largestRecord();
        oversized = false;
        size = 0;
    }
}
