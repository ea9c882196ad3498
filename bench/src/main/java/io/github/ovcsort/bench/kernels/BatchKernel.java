package io.github.ovcsort.bench.kernels;

import static io.github.ovcsort.bench.lines.Input.LENGTH;

import io.github.ovcsort.bench.lines.LineShape;
import io.github.ovcsort.internal.batch.BatchSorter;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.PageAllocator;
import io.github.ovcsort.internal.memory.Pipeline;
import io.github.ovcsort.internal.memory.Pool;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.run.Block;
import io.github.ovcsort.internal.run.PageWriter;
import java.time.Duration;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Copying records into a batch, and sorting it into pages. */
public class BatchKernel extends Kernel {
    private static final long MEMORY = 64 << 20;

    @Param({"RANDOM", "URLS", "NEARLY_SORTED"})
    public LineShape shape = LineShape.RANDOM;

    private final Budget budget =
            new Budget(MEMORY, 1, false, new Pool(MEMORY).newMember(Duration.ZERO, Pipeline.NONE, () -> {}));

    {
        budget.setLargestRecord(0);
    }

    private final RecordView row = new RecordView();
    private final Batch batch = new Batch(new ByteSink(), 0);
    private byte[][] lines = {};

    @Setup
    public void makeLines() {
        budget.coverAtOnce(LENGTH);
        lines = shape.lines(RECORDS);
    }

    @Benchmark
    public void fillAndSort() {
        batch.reset(Long.MAX_VALUE, Tails.NONE, null);
        for (byte[] line : lines) {
            row.moveTo(line, 0, LENGTH, LENGTH);
            batch.add(row);
        }
        PageWriter pages =
                new PageWriter(new PageAllocator(budget), budget.plan().pageSize());
        BatchSorter.sort(batch, Rules.PLAIN, pages).blocks().forEach(Block::release);
    }
}
