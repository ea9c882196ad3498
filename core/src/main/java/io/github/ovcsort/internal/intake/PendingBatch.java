package io.github.ovcsort.internal.intake;

import io.github.ovcsort.internal.batch.BatchSorter;
import io.github.ovcsort.internal.batch.DedupTable;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.run.PageWriter;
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
        READ,
        /** It has its run, or an error in place of that. */
        SORTED,
        BUSY
    }

    final ArrayDeque<Chunk> chunks = new ArrayDeque<>();
    State state = State.OPEN;

    /** The sizes of its chunks, until they have been read. */
    long size;

    /** Whether it is one chunk that is too large to pay for. */
    boolean oversized;

    @Nullable
    Workspace workspace;

    /** The hashes of its keys, if it is to go through the dedup table. */
    int @Nullable [] hashes;

    volatile @Nullable RuntimeException error;

    /** Pays for sorting, and then for the pages. */
    private final Budget.Claim claim;

    private @Nullable Run run;

    PendingBatch(Budget.Claim claim) {
        this.claim = claim;
    }

    PendingBatch(Budget.Claim claim, DedupTable.PaidBatch survivors) {
        this.claim = claim;
        this.workspace = new Workspace(survivors.claim(), survivors.batch());
        this.state = State.READ;
    }

    void add(Chunk chunk, long chunkSize) {
        chunks.add(chunk);
        size += chunkSize;
    }

    /** What its chunks take from the budget. */
    long chunkBytes() {
        return oversized ? 0 : size;
    }

    /** Claims at least so much for sorting it. That is not allocated yet, so free pages stay for the sort to use. */
    boolean holdPages(long bytes, boolean insist) {
        long missing = bytes - claim.bytes();
        return missing <= 0 || (insist ? claim.insist(missing, missing) : claim.tryAdd(missing, missing)) > 0;
    }

    /** Gives up its claim, once the dedup table has taken all its records. */
    void release() {
        claim.release();
    }

    void readInto(Batch batch) {
        while (!chunks.isEmpty() && !batch.isFull()) {
            Chunk chunk = chunks.getFirst();
            if (chunk.readInto(batch)) {
                chunks.removeFirst();
            }
        }
    }

    /** Moves the chunks that did not fit to a batch of their own. */
    PendingBatch splitOffUnread(Budget.Claim restClaim) {
        PendingBatch rest = new PendingBatch(restClaim);
        rest.state = State.UNREAD;
        rest.oversized = oversized;
        rest.chunks.addAll(chunks);
        rest.size = size;
        chunks.clear();
        return rest;
    }

    /** Its chunks have become records. */
    void markRead() {
        state = State.READ;
        oversized = false;
        size = 0;
    }

    void sort(Batch records, Rules rules, int pageSize) {
        run = BatchSorter.sort(records, rules, new PageWriter(claim, pageSize));
    }

    Run result() {
        RuntimeException failure = error;
        if (failure != null) {
            throw failure;
        }
        return Objects.requireNonNull(run);
    }

    void dropRecords() {
        workspace = null;
        run = null;
    }
}
