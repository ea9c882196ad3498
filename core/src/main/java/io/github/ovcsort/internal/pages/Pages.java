package io.github.ovcsort.internal.pages;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.memory.PageAllocator;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.run.KeptRun;
import io.github.ovcsort.internal.run.PageWriter;
import io.github.ovcsort.internal.run.Run;

/** Some records of a result that follow each other, in the pages of a run. */
public record Pages(Run run) {
    /** The heap that the pages of so many records take at most. A page may be an eighth empty. */
    public static long heapBytes(long recordBytes, long records) {
        return recordBytes + recordBytes / 7 + 6 * records;
    }

    public static Formatter.Builder<Pages> begin(long heapBytes) {
        int pageSize = (int) Math.min(KeptRun.PAGE_BYTES, heapBytes + Sizes.KIB / 4);
        PageWriter writer = new PageWriter(PageAllocator.unpooled(), pageSize);
        return new Formatter.Builder<>() {
            @Override
            public void add(RecordView record) {
                add(record, 0);
            }

            @Override
            public void add(RecordView record, int offset) {
                writer.write(record, offset);
            }

            @Override
            public Pages finish() {
                return new Pages(writer.toRun());
            }
        };
    }
}
