package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.OutOfLine;
import io.github.ovcsort.internal.memory.PageAllocator;
import io.github.ovcsort.internal.records.RecordView;
import java.util.function.Consumer;

/** Writes a run to the heap. A page left under seven eighths full is cut down to size. */
public final class PageWriter implements RunWriter {
    private static final byte[] NO_PAGE = new byte[Bytes.SLACK];

    private final PageAllocator allocator;
    private final Consumer<byte[]> release;
    private final int pageSize;
    private final Run run = new Run(0);
    private byte[] page = NO_PAGE;
    private int filled;

    /** What the run had when the open page began. */
    private long recordsBefore;

    private long bytesBefore;

    public PageWriter(PageAllocator allocator, int pageSize) {
        this.allocator = allocator;
        this.release = allocator::free;
        this.pageSize = pageSize;
    }

    /** The most that it takes to write so many records. */
    public static long bound(long recordBytes, long records, int largestRecord, int pageSize) {
        long stored = recordBytes + RecordFormat.SHORT_HEADER * records;
        long waste = Math.min((stored - largestRecord) / 4, records * (PageAllocator.PAGE_OVERHEAD + pageSize / 8));
        return stored + waste + pageSize + 3L * PageAllocator.PAGE_OVERHEAD;
    }

    /** The most that writing this record adds to what is allocated. */
    public long costOf(RecordView record, int offset) {
        return fits(record, offset) ? 0 : capacityFor(record) + pageSize + 2L * PageAllocator.PAGE_OVERHEAD;
    }

    @Override
    public void write(RecordView record, int offset) {
        if (!fits(record, offset)) {
            OutOfLine.run(() -> turnPage(capacityFor(record)));
            offset = RecordFormat.WHOLE;
        }
        filled = RecordFormat.put(record, offset, page, filled);
        run.count(record);
    }

    private boolean fits(RecordView record, int offset) {
        return RecordFormat.bound(record, offset) <= page.length - Bytes.SLACK - filled;
    }

    private int capacityFor(RecordView first) {
        return Math.max(pageSize, RecordFormat.bound(first, RecordFormat.WHOLE));
    }

    private void turnPage(int capacity) {
        closePage();
        page = allocator.newPage(capacity);
    }

    private void closePage() {
        if (filled == 0) {
            return;
        }
        if (filled < page.length - page.length / 8) {
            byte[] exact = allocator.newPage(filled);
            System.arraycopy(page, 0, exact, 0, filled);
            allocator.recycle(page);
            page = exact;
        }
        run.add(new Page(
                page, filled, (int) (run.records() - recordsBefore), run.recordBytes() - bytesBefore, release));
        recordsBefore = run.records();
        bytesBefore = run.recordBytes();
        page = NO_PAGE;
        filled = 0;
    }

    /** Hands over the run, and gives up the rest of the reservation. */
    @Override
    public Run toRun() {
        closePage();
        allocator.releaseUnused();
        return run;
    }
}
