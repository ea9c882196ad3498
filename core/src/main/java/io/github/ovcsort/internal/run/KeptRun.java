package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.spill.FrameFormat;
import io.github.ovcsort.internal.spill.FrameWriter;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.SpillStore;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A run that is written once, from pages, and then read by any number of threads. It stays on the heap while it is as small
 * as a small sort. Otherwise each page is written as it is, and only fences stay, which are thinned out to fit their room.
 * A block's {@code arrival} is the place of its first record, so blocks can be found by place as well as by key.
 */
public final class KeptRun {
    /** The size of the pages that it should be given, and so of its smallest blocks. */
    public static final int PAGE_BYTES = 32 * Sizes.KIB;

    /** With this much for its frames and as much for its records, a reader takes less than a small sort. */
    private static final int READ_BYTES = 12 * Sizes.KIB;

    /** The objects of a store with one file. */
    private static final int FIXED_BYTES = 4 * Sizes.KIB;

    private final SpillSettings settings;
    private final SpillStore files;
    private final Tails tails;
    private final int ioSize;
    private final long fenceRoom;

    private Run run = new Run(0);
    private @Nullable FrameWriter writer;
    private long spacing = PAGE_BYTES * 3 / 4;
    private long records;
    private int largestRecord;

    public KeptRun(SpillSettings settings, Tails tails, int ioSize, long fenceRoom) {
        this.settings = settings;
        this.files = new SpillStore(settings);
        this.tails = tails;
        this.ioSize = ioSize;
        this.fenceRoom = fenceRoom;
    }

    /** Whether adding these pages has to wait for the disk. */
    public boolean needsDisk(Run pages) {
        return run.size() + pages.size() > MemoryPlan.SMALL_BYTES;
    }

    public void add(Run pages) {
        if (needsDisk(pages) && writer == null) {
            List<Block> held = run.blocks();
            run = new Run(0);
            writer = files.newWriter(files.newSegment(ioSize, 1), ioSize);
            held.forEach(page -> keep((Page) page));
        }
        for (Block block : pages.blocks()) {
            block.arrival = records;
            records += ((Page) block).records;
            keep((Page) block);
        }
        largestRecord = Math.max(largestRecord, pages.largestRecord());
    }

    private void keep(Page page) {
        FrameWriter frames = writer;
        if (frames == null) {
            run.add(page);
            return;
        }
        DiskBlock block = new DiskBlock(frames.segment(), frames.position());
        frames.write(page.bytes, 0, (int) page.size());
        block.to = frames.position();
        block.size = page.size();
        block.arrival = page.arrival;
        block.setFence(page, tails.hasTails() ? page.length() : page.keyLength());
        run.add(block, spacing);
        while (run.fenceBytes() > fenceRoom) {
            spacing *= 2;
            run.thin(spacing);
        }
    }

    /** Ends the writing. This waits for the disk if it {@link #isOnDisk}. */
    public void finish() {
        if (writer != null) {
            writer.flush();
            writer = null;
        }
    }

    public boolean isOnDisk() {
        return files.isUsed();
    }

    public long records() {
        return records;
    }

    public int largestRecord() {
        return largestRecord;
    }

    /** The heap that its fences and its writer take. */
    public long heapBytes() {
        return FIXED_BYTES + run.fenceBytes() + (writer == null ? 0 : SpillStore.bufferBytes(settings, ioSize));
    }

    /** The heap that a reader takes. */
    public long readerBytes() {
        return isOnDisk() ? 2L * READ_BYTES + 2L * largestRecord : largestRecord;
    }

    public int blockCount() {
        return run.blocks().size();
    }

    /** The place of a block's first record, or the number of records for the block after the last. */
    public long placeOf(int block) {
        return block == blockCount() ? records : run.blocks().get(block).arrival;
    }

    /**
     * Counts the blocks that start early, of which the first is always one. The test is shown fences: the key of a block's
     * first record, its place as {@code arrival}, and its payload if keys have tails.
     */
    public int countBlocks(Predicate<RecordView> isEarly) {
        int low = Math.min(1, blockCount());
        int high = blockCount();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (isEarly.test(run.blocks().get(middle))) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    public RunReader read(int fromBlock, int toBlock) {
        DiskAccess disk =
                isOnDisk() ? new DiskAccess(files.newReader(READ_BYTES), READ_BYTES - FrameFormat.FRAME_BYTES) : null;
        return new RunReader(run.blocks().subList(fromBlock, toBlock), largestRecord, disk);
    }

    /** What has to be closed in the end. It refers to nothing of the user's. */
    public SpillStore files() {
        return files;
    }
}
