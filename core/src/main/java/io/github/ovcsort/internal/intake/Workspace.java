package io.github.ovcsort.internal.intake;

import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.memory.NeedsMemory;
import io.github.ovcsort.internal.memory.Reservation;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.CutOff;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.Tails;
import org.jspecify.annotations.Nullable;

/** The arrays that a batch is read into, and the reservation that pays for them. Batch after batch can use them. */
final class Workspace {
    private final Reservation reservation;
    private final Batch batch;
    private final boolean reusable;
    private int storage;

    Workspace(Reservation reservation, RecordLimit recordLimit) {
        this.reservation = reservation;
        this.batch = new Batch(recordLimit.newSink(), 0);
        this.reusable = true;
    }

    /** For a batch that has its records already. */
    Workspace(Reservation reservation, Batch batch) {
        this.reservation = reservation;
        this.batch = batch;
        this.reusable = false;
    }

    Batch batch() {
        return batch;
    }

    /** Reserves what the batch takes, or room for so many bytes of records if that is more. Returns null, or what it lacks. */
    @Nullable
    NeedsMemory reserve(int bytes) {
        storage = bytes;
        return NeedsMemory.toResize(reservation, Math.max(bytes, batch.footprint()));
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

    boolean isReusable(MemoryPlan plan) {
        return reusable && batch.footprint() <= plan.batchBytes() / 2 * 3L;
    }

    void release() {
        reservation.release();
    }
}
