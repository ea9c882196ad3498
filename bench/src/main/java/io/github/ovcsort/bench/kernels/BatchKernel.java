package io.github.ovcsort.bench.kernels;

import static io.github.ovcsort.bench.lines.Input.LENGTH;

import io.github.ovcsort.bench.lines.LineShape;
import io.github.ovcsort.internal.batch.Batch;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.memory.Pool;
import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Copying records into a batch, and sorting it into pages. */
public class BatchKernel extends Kernel {
    private static final long MEMORY = 64 << 20;

    @Param({"RANDOM", "URLS", "NEARLY_SORTED"})
    public LineShape shape = LineShape.RANDOM;

    private final Budget budget = new Budget(MEMORY, new Pool(MEMORY), false, () -> {});
    private final Row row = new Row();
    private byte[][] lines = {};

    @Setup
    public void makeLines() {
        budget.coverAtOnce(LENGTH);
        lines = shape.lines(RECORDS);
    }

    @Benchmark
    public void fillAndSort() {
        Batch batch = new Batch(budget, Layout.MAX_PAGE_SIZE, Tails.NONE);
        batch.insistOn(1, MEMORY / 4);
        for (byte[] line : lines) {
            row.moveTo(line, 0, LENGTH, LENGTH);
            batch.add(row, LENGTH);
        }
        batch.seal();
        batch.sort(0).close();
    }
}
