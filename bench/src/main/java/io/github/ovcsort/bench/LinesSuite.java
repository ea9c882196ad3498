package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Command;
import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.lines.LineShape;
import io.github.ovcsort.bench.lines.LineTask;
import io.github.ovcsort.bench.lines.OperatorSort;
import io.github.ovcsort.bench.lines.StringLines;
import io.github.ovcsort.bench.peers.BigSorterSort;
import io.github.ovcsort.bench.peers.DuckDbSort;
import io.github.ovcsort.bench.peers.ExternalSortingInJavaSort;
import io.github.ovcsort.bench.peers.FluxSort;
import io.github.ovcsort.bench.peers.GnuSort;
import io.github.ovcsort.bench.peers.JavaMergeSort;
import io.github.ovcsort.bench.peers.LuceneSort;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Lines from a file to a file at a budget of 64 MiB, beside every peer.
 *
 * <p>There are ten million ASCII lines of 100 bytes, in these shapes:
 *
 * <ul>
 *   <li>{@code random}: 99 random characters.
 *   <li>{@code urls}: A shared prefix of 61 characters, one of eight sections, then random characters.
 *   <li>{@code nearly-sorted}: A log with one line a millisecond, whose timestamps are up to a second late.
 *   <li>{@code duplicates}: Drawn evenly from 100,000 random lines.
 * </ul>
 *
 * <p>The contenders are:
 *
 * <ul>
 *   <li>{@code ovc}, in a heap of 128 MiB: A {@code Flux<String>} from {@code Lines.read} through {@code OvcSort} to
 *       {@code Lines.write}, on a redirected standard output so that it does not sync.
 *   <li>{@code ovc-command}, in a heap of 128 MiB: {@code OVC_SORT_OPTS=-Xmx128m cli/ovc-sort sort -S 64MiB -T DIR
 *       --no-sync -o OUT IN}: the packaged jar through its launcher.
 *   <li>{@code gnu-sort}: {@code LC_ALL=C sort -S 64M}, with {@code --parallel} set to the cores.
 *   <li>{@code duckdb}, in a heap of 256 MiB: A memory limit of 256 MiB, since it fails at 64. A thread for each core.
 *       Its native library is unpacked beforehand.
 *   <li>{@code big-sorter}, in a heap of 256 MiB: As many lines as fill 64 MiB, sorted in parallel.
 *   <li>{@code externalsortinginjava}, in a heap of 256 MiB: As many lines as fill 64 MiB, sorted in parallel.
 *   <li>{@code java-merge-sort}, in a heap of 256 MiB: Lines as bytes, compared by {@code Arrays.compareUnsigned},
 *       with buffered writes.
 *   <li>{@code lucene}, in a heap of 256 MiB: {@code OfflineSorter} with two partitions of 32 MiB and a thread pool.
 *       It reads and writes lines directly.
 *   <li>{@code flux-sort}, in a heap of 4 GiB: {@code Flux.sort}, with the same reader and writer as {@code ovc}.
 * </ul>
 *
 * <p>The four external sorts on the JVM have their fan-in set so that one merge pass is enough.
 */
final class LinesSuite implements Suite {
    /** The JVM peers' budgets are soft, so they get twice our heap. */
    private static final Jvm PEER = Jvm.withHeap("256m");

    @Override
    public List<Race> races(Workspace workspace) {
        return Stream.of(LineShape.values())
                .map(shape -> new Race(
                        "lines",
                        shape.label(),
                        workspace.records(),
                        contenders(LineTask.sort(workspace, shape), workspace)))
                .toList();
    }

    /** Ours, and the peers that count their memory in bytes. */
    static List<Contender> forAnyLength(BiFunction<String, Command, Contender> task, Workspace workspace) {
        List<Contender> contenders = new ArrayList<>(List.of(task.apply("ovc", OperatorSort.ALL.command())));
        contenders.add(task.apply("ovc-command", OvcSortCommand.with()));
        contenders.add(task.apply("gnu-sort", GnuSort.command()));
        contenders.add(task.apply(
                "duckdb",
                scratch -> PEER.firstOnClassPath(DuckDbSort.unpackedLibrary(workspace))
                        .command(DuckDbSort.class)
                        .in(scratch)));
        return contenders;
    }

    private static List<Contender> contenders(LineTask task, Workspace workspace) {
        List<Contender> contenders = new ArrayList<>(forAnyLength(task::by, workspace));
        Collections.addAll(
                contenders,
                task.by("big-sorter", PEER.command(BigSorterSort.class)),
                task.by("externalsortinginjava", PEER.command(ExternalSortingInJavaSort.class)),
                task.by("java-merge-sort", PEER.command(JavaMergeSort.class)),
                task.by("lucene", PEER.command(LuceneSort.class)),
                task.by("flux-sort", StringLines.redirected(Jvm.withAmpleHeap().command(FluxSort.class))));
        return contenders;
    }
}
