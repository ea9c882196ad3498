package io.github.ovcsort.bench.lines;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.bench.harness.Command;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.reactor.OvcSort;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;

/** Lines as a {@code Flux<String>} through the operator, at a budget of 64 MiB in a heap of 128 MiB. */
public enum OperatorSort {
    ALL,
    /** Fails if it spills. */
    DISTINCT_IN_MEMORY;

    /** A command that takes the input file and the output file. */
    public Command command() {
        return StringLines.redirected(Jvm.withHeap("128m").command(OperatorSort.class, name()));
    }

    public static void main(String[] args) {
        valueOf(args[0]).sort(Path.of(args[1]));
    }

    private void sort(Path input) {
        CompletableFuture<SortStats> stats = new CompletableFuture<>();
        SortOptions options = SortOptions.defaults().memory("64MiB").onFinish(stats::complete);
        StringLines.sort(input, operator(options));
        if (this == DISTINCT_IN_MEMORY && stats.join().spilledBytes() > 0) {
            throw new IllegalStateException("It spilled " + stats.join().spilledBytes() + " bytes.");
        }
    }

    private OvcSort<String> operator(SortOptions options) {
        OvcSort<String> sort = OvcSort.by(line -> line, options);
        return this == ALL ? sort : sort.distinct();
    }
}
