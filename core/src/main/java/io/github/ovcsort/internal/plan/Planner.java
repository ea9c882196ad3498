package io.github.ovcsort.internal.plan;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.merging.DiskRuns;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.run.MergePolicy;
import io.github.ovcsort.internal.run.MergePolicy.Group;
import io.github.ovcsort.internal.run.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;

/** Estimates a sort of random input, with the {@link MemoryPlan} and the {@link MergePolicy} that the sort itself uses. */
public final class Planner {
    /** What a plan says of one budget. */
    public record Estimate(long runs, int mergePasses, long spilledBytes) {}

    /** Beyond this many runs, merging is worked out by formula instead of merge by merge. */
    private static final long MOST_SIMULATED_RUNS = 100_000;

    /** What a task holds on average while runs form, in batches: chunks, and its arrays. */
    private static final double BATCHES_PER_TASK = 2.75;

    private static final long MOST_MEMORY = Long.MAX_VALUE / 16;

    private final SortConfig settings;
    private final long records;
    private final int recordBytes;

    /** A record with its header. */
    private final int storedBytes;

    public Planner(SortConfig settings, long records, int recordBytes) {
        this.settings = settings;
        this.records = records;
        this.recordBytes = recordBytes;
        this.storedBytes = recordBytes + (recordBytes < 4 * Sizes.KIB ? 4 : 12);
    }

    public Estimate estimate(long memory) {
        MemoryPlan layout = layoutOf(memory);
        if (recordBytes > new RecordLimit(memory).bytes()) {
            throw new RecordLimit(memory).tooLarge("Each record takes ", recordBytes);
        }
        if (fitsInMemory(layout)) {
            return new Estimate(0, 0, 0);
        }
        long runs = runs(layout);
        if (runs > MOST_SIMULATED_RUNS) {
            int passes = (int) Math.ceil(Math.log((double) runs) / Math.log(fanIn(layout)));
            return new Estimate(runs, passes, (long) (passes * totalBytes()));
        }
        return new Simulation(layout).merge((int) runs);
    }

    public long memoryForOnePass() {
        return leastMemory(memory -> {
            MemoryPlan layout = layoutOf(memory);
            return fitsInMemory(layout) || runs(layout) * 1.2 + 1 <= fanIn(layout);
        });
    }

    /** It leaves a twentieth to spare, which is more than the estimate can be out by. */
    public long memoryForNoSpill() {
        return leastMemory(memory -> {
            MemoryPlan layout = layoutOf(memory);
            return pagesBytes(layout) * 1.05 <= roomForPages(layout);
        });
    }

    private MemoryPlan layoutOf(long memory) {
        return MemoryPlan.of(memory, settings.parallelism(), recordBytes);
    }

    private long leastMemory(LongPredicate enough) {
        long low = RecordLimit.minimumMemory(recordBytes);
        long high = MOST_MEMORY;
        // Each step keeps a budget that is enough at high.
        while (low < high) {
            long middle = low + (high - low) / 2;
            if (enough.test(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return high;
    }

    private boolean fitsInMemory(MemoryPlan layout) {
        return pagesBytes(layout) <= roomForPages(layout);
    }

    /** What is left when the intake can no longer take a batch, while its tasks hold the chunks of others. */
    private double roomForPages(MemoryPlan layout) {
        double intake = layout.batchClaim() + (1.0 + 1.5 * layout.tasks()) * layout.batchBytes() + 2.0 * recordBytes;
        return layout.memory()
                - MemoryPlan.reserve(recordBytes)
                - intake
                - DiskRuns.writerBytes(settings.spill(), 1, layout.ioSize(), 0);
    }

    private double totalBytes() {
        return (double) records * storedBytes;
    }

    private double pagesBytes(MemoryPlan layout) {
        return records * bytesInPages(layout);
    }

    /** A record's share of its page. A page that would be left too empty is cut down to its records. */
    private double bytesInPages(MemoryPlan layout) {
        int perPage = Math.max(1, (layout.pageSize() - 10) / storedBytes);
        long used = (long) perPage * storedBytes;
        long capacity = used * 8 >= layout.pageSize() * 7L ? Math.max(used, layout.pageSize()) : used;
        return (double) (capacity + Budget.PAGE_OVERHEAD) / perPage;
    }

    /** Runs are twice the records held. The first is shorter, and the records left at the end make one more. */
    private long runs(MemoryPlan layout) {
        double room = mergeCapacity(layout, 0) - inFlight(layout);
        double held = Math.max(1, room / (1 + drainedShare(layout)) / bytesInPages(layout));
        return Math.max(2, Math.round((double) records / (2 * held) + 0.9));
    }

    private double inFlight(MemoryPlan layout) {
        double fences = layout.tasks() > 1 ? Math.min((double) layout.fenceBytes(), totalBytes() / 64) / 2 : 0;
        double perTask = BATCHES_PER_TASK * layout.batchBytes() + layout.sliceBytes() / 2.0;
        // Records that are larger than a batch come one at a time.
        boolean oversized = recordBytes > layout.batchBytes();
        return (oversized ? 2.0 * recordBytes : layout.tasks() * perTask)
                + DiskRuns.writerBytes(settings.spill(), layout.tasks(), layout.ioSize(), recordBytes)
                + fences;
    }

    /** A batch in the tree is half drained on average, and so is its first page, which cannot be reused yet. */
    private double drainedShare(MemoryPlan layout) {
        double pieceBytes = (double) layout.batchBytes() / (recordBytes + Batch.BYTES_PER_RECORD) * storedBytes;
        return recordBytes < layout.pageSize() / 2 ? 2 * layout.pageSize() / pieceBytes : 0;
    }

    private long mergeCapacity(MemoryPlan layout, int runs) {
        return layout.memory() - MemoryPlan.reserve(recordBytes) - DiskRuns.listBytes(runs);
    }

    private double fanIn(MemoryPlan layout) {
        long reader = Run.readerBytes(recordBytes) + MemoryPlan.RUN_BYTES;
        return Math.max(2, Math.min(layout.maxRuns(), mergeCapacity(layout, 0) / reader));
    }

    /** Plays the merges through, on runs that have a size and no records. */
    private final class Simulation {
        private final MemoryPlan layout;
        private final List<Sketch> list = new ArrayList<>();
        private double spilled = totalBytes();

        Simulation(MemoryPlan layout) {
            this.layout = layout;
        }

        Estimate merge(int runs) {
            long reader = Run.readerBytes(recordBytes);
            for (int run = 0; run < runs; run++) {
                list.add(new Sketch(reader, 0, totalBytes() / runs));
                int allowed = list.size() > layout.maxRuns() ? layout.runsAfterPause() : list.size();
                while (list.size() > allowed) {
                    merge(MergePolicy.whileForming(list, mergeCapacity(layout, list.size())));
                }
            }
            MergePolicy policy = new MergePolicy(layout.resultRoom());
            Group group;
            while ((group = policy.next(list, mergeCapacity(layout, list.size()))) != null) {
                merge(group);
            }
            return new Estimate(runs, MergePolicy.levelAfter(list), (long) spilled);
        }

        private void merge(Group group) {
            List<Sketch> merged = list.subList(group.from(), group.to());
            double bytes = merged.stream().mapToDouble(Sketch::bytes).sum();
            Sketch result = new Sketch(merged.get(0).readerBytes(), MergePolicy.levelAfter(merged), bytes);
            merged.clear();
            merged.add(result);
            spilled += bytes;
        }
    }

    private record Sketch(long readerBytes, int level, double bytes) implements MergePolicy.Input {}
}
