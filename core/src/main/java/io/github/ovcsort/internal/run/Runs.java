package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.SpillStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The runs that a sort has on disk, in the order of their records' arrival, and the memory that their I/O takes. One
 * run at a time is being written. One thread at a time uses this class, and any may read its counters.
 */
public final class Runs {
    private static final int EXTENT_BYTES = 32;
    private static final int EXTENTS_PER_RUN = 16;

    /** The reserve covers the runs, the extents and the I/O buffers of a sort at its minimum. */
    private static final Layout RESERVED = new Layout(Layout.MIN_MEMORY);

    private final SpillSettings settings;
    private final SpillStore store;
    private final Budget budget;
    private final Claim claim;
    private final List<Run> list = new ArrayList<>();

    private int ioSize = Layout.MIN_IO_SIZE;
    private @Nullable RunWriter writer;

    private volatile boolean usedDisk;
    private volatile long formed;
    private volatile int passes;

    public Runs(SpillSettings settings, Budget budget) {
        this.settings = settings;
        this.store = new SpillStore(settings);
        this.budget = budget;
        this.claim = budget.newClaim();
    }

    /** What so many runs and their I/O take beyond the reserve. */
    public static long overhead(SpillSettings settings, Layout layout, int runs) {
        return bytesFor(settings, layout, Math.max(runs, RESERVED.maxRuns()))
                - bytesFor(settings, RESERVED, RESERVED.maxRuns());
    }

    /** The most that one more run adds to that. */
    public static int bytesPerRun() {
        return Layout.RUN_BYTES + EXTENTS_PER_RUN * EXTENT_BYTES;
    }

    private static long bytesFor(SpillSettings settings, Layout layout, int runs) {
        return layout.ioSize()
                + SpillStore.bufferBytes(settings, layout.ioSize())
                + (long) runs * Layout.RUN_BYTES
                + (long) maxExtents(layout, runs) * EXTENT_BYTES;
    }

    private static int maxExtents(Layout layout, int runs) {
        return (int) Math.min(layout.memory() / 1024, (long) EXTENTS_PER_RUN * Math.max(runs, RESERVED.maxRuns()));
    }

    /** Sizes the I/O buffers to the memory within reach. They start small, and grow once spilling has freed room. */
    public void fitMemory() {
        Layout layout = budget.layout();
        if (usedDisk && claim.tryHold(overhead(settings, layout, list.size()))) {
            ioSize = layout.ioSize();
            store.useMemory(ioSize, maxExtents(layout, list.size()));
            if (writer != null) {
                writer.resize(ioSize);
            }
        }
    }

    public List<Run> list() {
        return list;
    }

    /** Starts a run of records that have been through {@code level} merges. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes at a time.
    public RunWriter begin(int level) {
        if (!usedDisk) {
            usedDisk = true;
            store.useMemory(ioSize, maxExtents(RESERVED, 0));
        }
        formed += level == 0 ? 1 : 0;
        writer = new RunWriter(store.create(Layout.BLOCK_SIZE), ioSize, level);
        return writer;
    }

    /** Ends the run being written, and puts it in the list at {@code index}. */
    public void finishAt(int index) {
        list.add(index, Objects.requireNonNull(writer).finish());
        writer = null;
    }

    public void finish() {
        finishAt(list.size());
    }

    /**
     * Takes some runs off the list, to be read once.
     *
     * @param buffers is shared out among them, and what they have no use for is given up
     */
    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes at a time.
    public List<Cursor> open(int from, int to, Claim buffers) {
        List<Run> group = list.subList(from, to);
        passes = Math.max(passes, MergePolicy.levelAfter(group));
        long spare = (buffers.bytes() - MergePolicy.readerBytes(group)) / group.size();
        List<Cursor> cursors = new ArrayList<>();
        for (Run run : group) {
            long useful = Math.min(budget.layout().ioSize(), run.stored().length());
            int capacity = (int) (run.readerBytes() + Math.max(0, Math.min(spare, useful)));
            Cursor reader = new RunReader(store.open(run.stored()), capacity, buffers);
            reader.arrival = cursors.size();
            cursors.add(reader);
        }
        group.clear();
        buffers.keepAllocated();
        return cursors;
    }

    public void close() {
        store.close();
        list.clear();
        writer = null;
    }

    public boolean usedDisk() {
        return usedDisk;
    }

    public long formed() {
        return formed;
    }

    public int passes() {
        return passes;
    }

    public long bytesWritten() {
        return store.bytesWritten();
    }

    public long peakBytes() {
        return store.peakBytes();
    }
}
