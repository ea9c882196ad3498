package io.github.ovcsort.internal.intake;

import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.CutOff;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.Tails;
import org.jspecify.annotations.Nullable;

/** The arrays that a batch is read into, and the claim that pays for them. Batch after batch can use them. */
final class Workspace {
    private final Budget.Claim claim;
    private final Batch batch;
    private final boolean reusable;
    private int storage;

    Workspace(Budget.Claim claim, RecordLimit recordLimit) {
        this.claim = claim;
        this.batch = new Batch(recordLimit.newSink(), 0);
        this.reusable = true;
    }

    /** For a batch that has its records already. */
    Workspace(Budget.Claim claim, Batch batch) {
        this.claim = claim;
        this.batch = batch;
        this.reusable = false;
    }

    Batch batch() {
        return batch;
    }

    /** Claims room for so many bytes of records. */
    boolean hold(int bytes, boolean insist) {
        storage = bytes;
        return claim.hold(Math.max(bytes, batch.footprint()), insist);
    }

    /** Claims what the batch does take. */
    boolean holdFootprint(boolean insist) {
        return claim.hold(batch.footprint(), insist);
    }

    Batch prepare(int capacity, Tails tails, @Nullable CutOff cutOff) {
        batch.reset(capacity, tails, cutOff);
        if (batch.sink().room() < storage) {
            batch.sink().resize(storage);
        }
        return batch;
    }

    /** Gives up the room beyond a large record that made the batch grow. */
    void trim() {
        if (batch.sink().size() > storage || batch.sink().room() > 2L * storage) {
            batch.sink().trimTo(Math.max(storage, batch.sink().size()));
        }
    }

    boolean isReusable(MemoryPlan layout) {
        return reusable && batch.footprint() <= layout.batchBytes() / 2 * 3L;
    }

    void release() {
        claim.release();
    }
}
