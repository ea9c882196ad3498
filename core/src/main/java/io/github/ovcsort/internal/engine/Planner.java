package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.batch.Batch;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.memory.Page;
import io.github.ovcsort.internal.run.MergePolicy;
import io.github.ovcsort.internal.run.MergePolicy.Group;
import io.github.ovcsort.internal.run.Runs;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;

/** Estimates a sort of random input, with the {@link Layout} and the {@link MergePolicy} that the sort itself uses. */
public final class Planner {
    /** What a plan says of one budget. */
    public record Estimate(long runs, int mergePasses, long spilledBytes) {}

    /** Beyond this many runs, merging is worked out by formula instead of merge by merge. */
    private static final long MOST_SIMULATED_RUNS = 100_000;

    /** One being filled, and room kept for the next, less what sorting the last has just given back. */
    private static final double BATCHES_IN_FLIGHT = 1.8;

    private static final long MOST_MEMORY = Long.MAX_VALUE / 16;

    private final Settings settings;
    private final long records;
    private final int recordBytes;

    /** A record with its header. */
    private final int storedBytes;

    public Planner(Settings settings, long records, int recordBytes) {
        this.settings = settings;
        this.records = records;
        this.recordBytes = recordBytes;
        this.storedBytes = recordBytes + (recordBytes < 128 ? 3 : 4);
    }

    public Estimate estimate(long memory) {
        Layout layout = new Layout(memory);
        if (recordBytes > layout.recordLimit()) {
            throw layout.tooLarge("Each record takes ", recordBytes);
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
            Layout layout = new Layout(memory);
            return fitsInMemory(layout) || runs(layout) * 1.1 + 1 <= fanIn(layout);
        });
    }

    /** It leaves room for a batch, which is more than the estimate can be out by. */
    public long memoryForNoSpill() {
        return leastMemory(memory -> {
            Layout layout = new Layout(memory);
            return pagesBytes(layout) * 1.02 + layout.batchClaim() <= roomForPages(layout);
        });
    }

    private long leastMemory(LongPredicate enough) {
        long low = Layout.minimum(recordBytes);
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

    private boolean fitsInMemory(Layout layout) {
        return pagesBytes(layout) <= roomForPages(layout);
    }

    /** What is left when the intake can no longer open a batch. */
    private double roomForPages(Layout layout) {
        return layout.memory()
                - Layout.reserve(recordBytes)
                - Math.max(layout.batchClaim() / 4, Batch.claimFor(recordBytes));
    }

    private double totalBytes() {
        return (double) records * storedBytes;
    }

    private double pagesBytes(Layout layout) {
        return records * bytesInPages(layout);
    }

    /** A record's share of its page. A page that would be left too empty is cut down to its records. */
    private double bytesInPages(Layout layout) {
        int perPage = Math.max(1, (layout.pageSize() - 10) / storedBytes);
        long used = (long) perPage * storedBytes;
        long capacity = used * 8 >= layout.pageSize() * 7L ? Math.max(used, layout.pageSize()) : used;
        return (double) (capacity + Page.OVERHEAD) / perPage;
    }

    /** Runs are twice the records held. The first is shorter, and the records left at the end make one more. */
    private long runs(Layout layout) {
        double room = mergeCapacity(layout, 0) - BATCHES_IN_FLIGHT * batchClaim(layout);
        double held = Math.max(1, room / (1 + drainedShare(layout)) / bytesInPages(layout));
        return Math.max(2, Math.round((double) records / (2 * held) + 0.9));
    }

    private double batchClaim(Layout layout) {
        return Math.max(layout.batchClaim(), Batch.claimFor(recordBytes));
    }

    /** A batch in the tree is half drained on average, and so is its first page, which cannot be reused yet. */
    private double drainedShare(Layout layout) {
        double pieceBytes = batchClaim(layout) / Batch.claimFor(recordBytes) * storedBytes;
        return recordBytes < layout.pageSize() / 2 ? 2 * layout.pageSize() / pieceBytes : 0;
    }

    private long mergeCapacity(Layout layout, int runs) {
        return layout.memory() - Layout.reserve(recordBytes) - Runs.overhead(settings.spill(), layout, runs);
    }

    private double fanIn(Layout layout) {
        long reader = Layout.readerBytes(storedBytes) + Runs.bytesPerRun();
        return Math.max(2, Math.min(layout.maxRuns(), mergeCapacity(layout, 0) / reader));
    }

    /** Plays the merges through, on runs that have a size and no records. */
    private final class Simulation {
        private final Layout layout;
        private final List<Sketch> list = new ArrayList<>();
        private double spilled = totalBytes();

        Simulation(Layout layout) {
            this.layout = layout;
        }

        Estimate merge(int runs) {
            long reader = Layout.readerBytes(storedBytes);
            for (int run = 0; run < runs; run++) {
                list.add(new Sketch(reader, 0, totalBytes() / runs));
                int allowed = list.size() > layout.maxRuns() ? layout.runsAfterPause() : list.size();
                while (list.size() > allowed) {
                    merge(MergePolicy.whileForming(list, mergeCapacity(layout, list.size())));
                }
            }
            MergePolicy policy = new MergePolicy();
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
