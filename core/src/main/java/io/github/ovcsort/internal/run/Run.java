package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.spill.FrameFormat;
import java.util.ArrayList;
import java.util.List;

/** Sorted records in blocks, which are all on the heap or all on disk. */
public final class Run implements MergePolicy.Input {
    /** What a merge keeps for each run: its cursor, its leaf and its place in the slice. */
    private static final int LEAF_BYTES = 200;

    private List<Block> blocks = new ArrayList<>(1);
    private final int level;
    private long size;
    private long records;
    private long recordBytes;
    private int largestRecord;
    private long fenceBytes;
    private int segments;

    /** The size of the last block that has a fence, with those after it. */
    private long sinceFence;

    /** @param level the number of merges on disk that its records have been through */
    public Run(int level) {
        this.level = level;
    }

    /** A run of a checkpoint, whose blocks are still to be added. */
    Run(int level, long records, long recordBytes, int largestRecord) {
        this(level);
        this.records = records;
        this.recordBytes = recordBytes;
        this.largestRecord = largestRecord;
    }

    /** A run of some pages of other runs. Its counts may be a little too high. */
    public static Run ofPages(List<Block> pages, int largestRecord) {
        Run run = new Run(0, 0, 0, largestRecord);
        for (Block block : pages) {
            Page page = (Page) block;
            run.add(page);
            run.records += page.records;
            run.recordBytes += page.recordBytes;
        }
        return run;
    }

    /** The least that a merge spends on a run on disk: a frame beside the start of its largest record. */
    public static long readerBytes(long largestRecord) {
        return FrameFormat.FRAME_BYTES + RecordFormat.LONG_HEADER + largestRecord + LEAF_BYTES;
    }

    void count(RecordView record) {
        records++;
        recordBytes += record.length();
        largestRecord = Math.max(largestRecord, record.length());
    }

    void add(Page page) {
        blocks.add(page);
        size += page.size();
    }

    /** Adds a block, but not its fence if the one before lies less than {@code spacing} bytes back. */
    void add(DiskBlock block, long spacing) {
        DiskBlock last = blocks.isEmpty() ? null : (DiskBlock) blocks.get(blocks.size() - 1);
        if (last == null || sinceFence < spacing) {
            block.dropFence();
        }
        sinceFence = block.size + (block.hasFence() ? 0 : sinceFence);
        size += block.size;
        if (last != null && !block.hasFence() && last.isFollowedBy(block)) {
            last.to = block.to;
            last.size += block.size;
        } else {
            blocks.add(block);
            fenceBytes += last == null ? 0 : block.heapBytes();
            segments += last == null || last.segment == block.segment ? 0 : 1;
        }
    }

    /** Takes over the blocks of the next slice on disk, with fences at least {@code spacing} bytes apart. */
    public void append(Run slice, long spacing) {
        slice.blocks.forEach(block -> add((DiskBlock) block, spacing));
        records += slice.records;
        recordBytes += slice.recordBytes;
        largestRecord = Math.max(largestRecord, slice.largestRecord);
    }

    /** Drops fences from a run on disk that nobody is reading, until they are {@code spacing} bytes apart. */
    public void thin(long spacing) {
        List<Block> all = blocks;
        blocks = new ArrayList<>(1);
        size = 0;
        fenceBytes = 0;
        segments = 0;
        sinceFence = 0;
        all.forEach(block -> add((DiskBlock) block, spacing));
    }

    /** For a slice: its first block keeps its fence, for the run that the slice will join. */
    void addToSlice(DiskBlock block) {
        blocks.add(block);
        size += block.size;
    }

    public List<Block> blocks() {
        return blocks;
    }

    public boolean isOnDisk() {
        return !blocks.isEmpty() && blocks.get(0) instanceof DiskBlock;
    }

    @Override
    public int level() {
        return level;
    }

    /** The bytes of its blocks, before compression. */
    public long size() {
        return size;
    }

    public long records() {
        return records;
    }

    /** The bytes of its records, with their whole keys. */
    public long recordBytes() {
        return recordBytes;
    }

    public int largestRecord() {
        return largestRecord;
    }

    /** The least that a merge spends on this run. */
    @Override
    public long readerBytes() {
        return isOnDisk() ? readerBytes(largestRecord) : LEAF_BYTES;
    }

    /** The heap that its blocks on disk take, beyond the first. */
    public long fenceBytes() {
        return fenceBytes;
    }

    /** Its segments beyond the first. Thinning cannot join those. */
    public int segments() {
        return segments;
    }

    /** The average bytes from one fence to the next, which is about what two neighbouring slices both read. */
    public long bytesBetweenFences() {
        return size / (1 + blocks.stream().skip(1).filter(Block::hasFence).count());
    }
}
