package io.github.ovcsort.bench.lines;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.bench.harness.Command;
import io.github.ovcsort.bench.harness.Counts;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.reactor.OvcSort;
import java.nio.file.Path;

/** Lines as a {@code Flux<String>} through the operator, at any budget, in a pool of the same size. */
public final class BudgetSort {
    private BudgetSort() {}

    /** A command that takes the input file and the output file. The heap is the budget and as much again, or 64 MiB. */
    public static Command command(int mib) {
        int heap = mib + Math.max(mib, 64);
        return StringLines.redirected(Jvm.withHeap(heap + "m").command(BudgetSort.class, mib));
    }

    public static void main(String[] args) {
        long bytes = Long.parseLong(args[0]) << 20;
        SortOptions options = SortOptions.defaults()
                .memory(bytes)
                .pool(MemoryPool.of(bytes))
                .onFinish(stats -> {
                    Counts.report("Runs", (double) stats.runs());
                    Counts.report("Merge passes", stats.mergePasses());
                });
        StringLines.sort(Path.of(args[1]), OvcSort.by(line -> line, options));
    }
}
