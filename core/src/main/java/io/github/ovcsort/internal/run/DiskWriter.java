package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.bytes.OutOfLine;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.spill.FrameFormat;
import io.github.ovcsort.internal.spill.FrameWriter;
import io.github.ovcsort.internal.tree.Codes;
import org.jspecify.annotations.Nullable;

/** Writes a slice to disk. Its records follow each other without regard to frames, but a block starts a new frame. */
public final class DiskWriter implements RunWriter {
    /** A fence may take this part of the bytes that it leads to. Otherwise a later record gets one. */
    private static final int FENCE_PARTS = 16;

    private final FrameWriter frames;
    private final Tails tails;
    private final long blockBytes;
    private final byte[] buffer;
    private final Run run = new Run(0);
    private @Nullable DiskBlock block;
    private int filled;

    /** The bytes in the open block, the buffer's too. */
    private long size;

    /** The block ends at the first record that finds this much in it. */
    private long endAt;

    /** @param blockBytes how far apart the fences should be */
    public DiskWriter(FrameWriter frames, int ioSize, long blockBytes, Tails tails) {
        this.frames = frames;
        this.tails = tails;
        this.blockBytes = blockBytes;
        this.buffer = new byte[Math.max(FrameFormat.FRAME_BYTES, ioSize / 4)];
    }

    @Override
    public void write(RecordView record, int offset) {
        if (size >= endAt && startBlock(record, offset)) {
            offset = RecordFormat.WHOLE;
        }
        run.count(record);
        if (RecordFormat.bound(record, offset) > buffer.length - filled) {
            writeAcrossBuffers(record, offset);
            return;
        }
        int end = RecordFormat.put(record, offset, buffer, filled);
        size += end - filled;
        filled = end;
    }

    private boolean startBlock(RecordView record, int offset) {
        int fence = fenceLength(record, offset);
        boolean worthAFence = (long) FENCE_PARTS * fence <= Math.max(size, blockBytes);
        if (block != null && !worthAFence) {
            return false;
        }
        endBlock();
        block = new DiskBlock(frames.segment(), frames.position());
        if (worthAFence) {
            block.setFence(record, fence);
        }
        endAt = blockBytes;
        return true;
    }

    /** A key up to the unit at which it leaves the one before parts the two. Only tails make a fence need a payload. */
    private int fenceLength(RecordView record, int offset) {
        int separator = offset >= Codes.MAX_OFFSET ? Integer.MAX_VALUE : (offset + 1) * Codes.UNIT;
        return separator < record.keyLength() ? separator : tails.hasTails() ? record.length() : record.keyLength();
    }

    private void writeAcrossBuffers(RecordView record, int offset) {
        byte[] header = new byte[RecordFormat.LONG_HEADER];
        append(header, 0, RecordFormat.putHeader(record, offset, header, 0));
        append(record.bytes, RecordFormat.suffixStart(record, offset), record.end);
    }

    private void append(byte[] bytes, int from, int to) {
        size += to - from;
        while (from < to) {
            if (filled == buffer.length) {
                emptyBuffer();
            }
            int count = Math.min(to - from, buffer.length - filled);
            System.arraycopy(bytes, from, buffer, filled, count);
            filled += count;
            from += count;
        }
    }

    private void emptyBuffer() {
        OutOfLine.run(() -> frames.write(buffer, 0, filled));
        filled = 0;
    }

    private void endBlock() {
        emptyBuffer();
        if (block != null) {
            block.to = frames.position();
            block.size = size;
            run.addToSlice(block);
        }
        size = 0;
    }

    @Override
    public Run toRun() {
        endBlock();
        frames.flush();
        return run;
    }
}
