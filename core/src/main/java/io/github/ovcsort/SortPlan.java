package io.github.ovcsort;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.plan.Planner;
import io.github.ovcsort.internal.records.RecordLimit;

/**
 * What a sort of random input would take, if its pool lets it have its whole budget. Input that is partly in order
 * makes fewer runs; duplicates, shared key prefixes and compression make fewer bytes. Descending input makes up to twice
 * as many runs, and {@code reduce} and comparator keys leave less of the budget for records. The passes are exact, unless
 * the runs are close to the most that so many passes can merge.
 */
public final class SortPlan {
    private final long records;
    private final int bytesPerRecord;
    private final long memory;
    private final Planner.Estimate estimate;
    private final long memoryForOnePass;
    private final long memoryForNoSpill;

    SortPlan(SortConfig settings, long records, int bytesPerRecord) {
        Planner planner = new Planner(settings, records, bytesPerRecord);
        this.records = records;
        this.bytesPerRecord = bytesPerRecord;
        this.memory = Math.min(settings.memory(), settings.pool().limit());
        this.estimate = planner.estimate(memory);
        this.memoryForNoSpill = planner.memoryForNoSpill();
        this.memoryForOnePass = Math.min(memoryForNoSpill, planner.memoryForOnePass());
    }

    /** The runs that would be formed on disk. */
    public long runs() {
        return estimate.runs();
    }

    /** 0 with no spill, and 1 when one merge suffices. */
    public int mergePasses() {
        return estimate.mergePasses();
    }

    /** The bytes that would be written to disk, in all passes. */
    public long spilledBytes() {
        return estimate.spilledBytes();
    }

    /** The least budget that works at all for records of this size. */
    public long minimumMemory() {
        return RecordLimit.minimumMemory(bytesPerRecord);
    }

    /** The least budget at which no record is written to disk twice. */
    public long memoryForOnePass() {
        return memoryForOnePass;
    }

    /** A budget at which nothing is written to disk. */
    public long memoryForNoSpill() {
        return memoryForNoSpill;
    }

    /** A few lines for people to read. Their wording may change. */
    @Override
    public String toString() {
        String work = runs() == 0
                ? "sorted in memory"
                : Sizes.count(runs(), "run", "runs") + ", " + Sizes.count(mergePasses(), "merge pass", "merge passes")
                        + ", " + Sizes.format(spilledBytes()) + " spilled";
        return Sizes.count(records, "record", "records") + " of " + Sizes.count(bytesPerRecord, "byte", "bytes")
                + " at " + Sizes.format(memory) + ": " + work + "\n"
                + "Least memory that works:   " + Sizes.format(minimumMemory()) + "\n"
                + "Enough for one merge pass: " + Sizes.format(memoryForOnePass) + "\n"
                + "Enough not to spill:       " + Sizes.format(memoryForNoSpill);
    }
}
