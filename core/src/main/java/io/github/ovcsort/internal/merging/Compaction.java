package io.github.ovcsort.internal.merging;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.memory.PageAllocator;
import io.github.ovcsort.internal.memory.Reservation;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.run.PageWriter;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.run.RunWriter;
import io.github.ovcsort.internal.slice.Cutter;
import io.github.ovcsort.internal.slice.Merge;
import io.github.ovcsort.internal.task.Job;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Merges runs into one that stays in memory for as long as pages can be had, and moves to disk when they cannot. */
public final class Compaction implements Job {
    private static final int STEP_BYTES = 2 * Sizes.MIB;

    private final OpenSlice all;
    private final Tails tails;
    private final DiskRuns runs;
    private final PageAllocator allocator;
    private final PageWriter pages;
    private final long maxBytes;
    private final Consumer<RecordView> onLimit;
    private final Consumer<Run> onDone;
    private @Nullable RunWriter disk;
    private @Nullable OpenSlice written;
    private int unwrittenOffset;
    private @Nullable Run result;
    private boolean done;

    private Compaction(
            List<Run> inputs,
            Rules rules,
            Budget budget,
            PageAllocator allocator,
            DiskRuns runs,
            long maxBytes,
            Consumer<RecordView> onLimit,
            Consumer<Run> onDone) {
        this.all = new OpenSlice(Cutter.whole(inputs), rules);
        this.tails = rules.tails();
        this.runs = runs;
        this.allocator = allocator;
        this.pages = new PageWriter(allocator, budget.plan().pageSize());
        this.maxBytes = maxBytes;
        this.onLimit = onLimit;
        this.onDone = onDone;
    }

    /**
     * Compacts what forming holds.
     *
     * @param pages pays for the first pages
     * @param onLimit is shown the record that reaches the limit
     */
    public static Compaction ofHeld(
            List<Run> held,
            Rules rules,
            Budget budget,
            PageAllocator pages,
            DiskRuns runs,
            Consumer<RecordView> onLimit,
            Consumer<Run> onDone) {
        return new Compaction(held, rules, budget, pages, runs, Long.MAX_VALUE, onLimit, onDone);
    }

    /** Collects the last merge of a first round. It stays in memory only if it leaves as much again for sorting it. */
    public static Compaction ofSurvivors(
            List<Run> inputs, Rules rules, Budget budget, DiskRuns runs, Reservation readers, Consumer<Run> onDone) {
        long room = budget.plan().memory() - 2 * MemoryPlan.reserve(budget.largestRecord());
        return new Compaction(inputs, rules, budget, new PageAllocator(budget), runs, room / 2, record -> {}, run -> {
            readers.release();
            runs.endReading();
            if (run.isOnDisk()) {
                runs.add(run);
                runs.takeAll();
            }
            onDone.accept(run);
        });
    }

    public boolean isDone() {
        return done;
    }

    @Override
    public void run() {
        Merge merge = all.merge(runs, Slicing.LEAST);
        boolean hasMore = disk == null ? writePages(merge) : writeToDisk(merge, disk);
        if (!hasMore) {
            if (merge.isAtLimit()) {
                onLimit.accept(merge.record());
            }
            result = (disk == null ? pages : disk).toRun();
            all.close(runs);
        }
    }

    private boolean writePages(Merge merge) {
        for (long bytes = 0;
                bytes < STEP_BYTES && merge.hasNext();
                bytes += merge.record().length() + Long.BYTES) {
            int offset = merge.next();
            if (!afford(pages.costOf(merge.record(), offset))) {
                unwrittenOffset = offset;
                written = new OpenSlice(Cutter.whole(List.of(pages.toRun())), Rules.PLAIN);
                disk = runs.newWriter(runs.newSegment(), MemoryPlan.MIN_IO_SIZE, Long.MAX_VALUE, tails);
                return true;
            }
            pages.write(merge.record(), offset);
        }
        return merge.hasNext();
    }

    /** The pages go first, then the record that found none, and then the rest. */
    private boolean writeToDisk(Merge merge, RunWriter writer) {
        if (written == null) {
            return merge.writeTo(writer, STEP_BYTES);
        }
        if (!written.merge(runs, Slicing.LEAST).writeTo(writer, STEP_BYTES)) {
            written.close(runs);
            written = null;
            writer.write(merge.record(), unwrittenOffset);
        }
        return true;
    }

    @Override
    public @Nullable Job finish() {
        if (result == null) {
            return this;
        }
        done = true;
        onDone.accept(result);
        return null;
    }

    private boolean afford(long cost) {
        long missing = cost == 0 ? 0 : cost - allocator.unused();
        long total = allocator.reservation().bytes() + missing;
        return missing <= 0 || (total <= maxBytes && allocator.reservation().tryResize(total));
    }
}
