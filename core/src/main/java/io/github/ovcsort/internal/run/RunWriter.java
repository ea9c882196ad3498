package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.bytes.Seam;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.memory.Page;
import io.github.ovcsort.internal.spill.RunOutput;
import io.github.ovcsort.internal.tree.Row;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes one run. Records follow each other without regard to blocks. */
public final class RunWriter implements RecordSink {
    private final RunOutput output;
    private final int level;
    private final byte[] header = new byte[RecordFormat.MAX_HEADER];

    private byte[] buffer;
    private int filled;
    private int largestRecord;

    RunWriter(RunOutput output, int ioSize, int level) {
        this.output = output;
        this.buffer = new byte[ioSize];
        this.level = level;
    }

    @Override
    public int write(Row row, int offset) {
        int bound = RecordFormat.bound(row, offset);
        largestRecord = Math.max(largestRecord, bound);
        if (bound <= buffer.length - filled) {
            int start = filled;
            filled = RecordFormat.put(row, offset, buffer, start);
            return filled - start;
        }
        int from = row.suffixStart(offset);
        int headerLength = RecordFormat.putHeader(row, offset, header, 0);
        append(header, 0, headerLength);
        append(row.bytes, from, row.end);
        return headerLength + row.end - from;
    }

    /** Writes a chain of pages as they are, and recycles them. */
    public void movePages(@Nullable Page first, Claim claim, int largestAmongThem) {
        largestRecord = Math.max(largestRecord, RecordFormat.MAX_HEADER + largestAmongThem);
        for (Page page = first; page != null; page = page.next) {
            append(page.bytes, 0, page.end);
            claim.recycle(page);
        }
    }

    private void append(byte[] bytes, int from, int to) {
        while (from < to) {
            if (filled == buffer.length) {
                Seam.accept(RunWriter::writeWholeBlocks, this);
            }
            int count = Math.min(to - from, buffer.length - filled);
            System.arraycopy(bytes, from, buffer, filled, count);
            filled += count;
            from += count;
        }
    }

    private void writeWholeBlocks() {
        int rest = filled % Layout.BLOCK_SIZE;
        output.write(buffer, filled - rest);
        System.arraycopy(buffer, filled - rest, buffer, 0, rest);
        filled = rest;
    }

    void resize(int ioSize) {
        if (ioSize != buffer.length) {
            writeWholeBlocks();
            buffer = Arrays.copyOf(buffer, ioSize);
        }
    }

    Run finish() {
        output.write(buffer, filled);
        return new Run(output.finish(), largestRecord, level);
    }
}
