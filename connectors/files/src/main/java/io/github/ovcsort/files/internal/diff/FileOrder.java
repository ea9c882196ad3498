package io.github.ovcsort.files.internal.diff;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.spool.RecordSpool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Puts rows that start with their position back in the order of their file. The diff's own sort holds the budget meanwhile,
 * so rows that have spilled are split by position until each part fits in a spool's buffer.
 */
final class FileOrder {
    private static final int PARTS = 4;

    private final SortConfig config;
    private final BooleanSupplier cancelled;
    private final RecordView row = new RecordView();

    FileOrder(SortConfig config, BooleanSupplier cancelled) {
        this.config = config;
        this.cancelled = cancelled;
    }

    void restore(RecordSpool rows) {
        if (rows.size() > 1) {
            moveInOrder(rows, rows);
        }
    }

    /** Empties {@code rows} before it adds them to {@code target}, so the two may be the same. */
    private void moveInOrder(RecordSpool rows, RecordSpool target) {
        if (cancelled.getAsBoolean()) {
            throw new CancellationException();
        }
        if (rows.hasSpilled() && rows.size() > 1) {
            moveInParts(rows, target);
            return;
        }
        List<byte[]> all = new ArrayList<>();
        for (rows.rewind(); rows.next(row); ) {
            all.add(Arrays.copyOfRange(row.bytes, row.keyEnd, row.end));
        }
        rows.clear();
        all.sort(Arrays::compareUnsigned);
        all.forEach(each -> target.add(each, 0, each.length));
    }

    private void moveInParts(RecordSpool rows, RecordSpool target) {
        LongSummaryStatistics positions = new LongSummaryStatistics();
        for (rows.rewind(); rows.next(row); ) {
            positions.accept(position());
        }
        long width = (positions.getMax() - positions.getMin()) / PARTS + 1;
        List<RecordSpool> parts =
                Stream.generate(() -> new RecordSpool(config)).limit(PARTS).toList();
        try {
            for (rows.rewind(); rows.next(row); ) {
                parts.get((int) ((position() - positions.getMin()) / width)).add(row.bytes, row.keyEnd, row.end);
            }
            rows.clear();
            parts.forEach(part -> moveInOrder(part, target));
        } finally {
            parts.forEach(RecordSpool::close);
        }
    }

    private long position() {
        return Bytes.getLong(row.bytes, row.keyEnd);
    }
}
