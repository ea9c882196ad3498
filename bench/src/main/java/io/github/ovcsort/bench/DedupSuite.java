package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.index.IndexGrowth;
import io.github.ovcsort.bench.lines.LineShape;
import io.github.ovcsort.bench.lines.LineTask;
import io.github.ovcsort.bench.lines.OperatorSort;
import io.github.ovcsort.bench.merge.Merge;
import io.github.ovcsort.bench.peers.GnuSort;
import java.util.List;

/**
 * The operations that do less than a full sort, and the index behind {@code distinct}.
 *
 * <p>Shapes:
 *
 * <ul>
 *   <li>{@code duplicates}: {@code distinct} at 64 MiB, which fails if it spills, and {@code sort -u}.
 *   <li>{@code merge}: One million {@code Long}s from 1,000 sources; the mean of two merges, after two to warm up.
 *       {@code ovc-merge} is {@code SortedFlux.merge}, {@code flux-merge} is {@code Flux.mergeComparing}.
 *   <li>{@code index-growth}: One doubling of a table of five million 16-byte keys: {@code ovc-inflate} by inflation,
 *       {@code rehash} by hashing every key again, {@code reinsert} by inserting the stored hashes again.
 * </ul>
 */
final class DedupSuite implements Suite {
    @Override
    public List<Race> races(Workspace workspace) {
        return List.of(duplicates(workspace), merge(workspace.records() / 10), indexGrowth(workspace.records() / 2));
    }

    private static Race duplicates(Workspace workspace) {
        LineTask distinct = LineTask.distinct(workspace, LineShape.DUPLICATES);
        return race(
                "duplicates",
                workspace.records(),
                distinct.by("ovc-distinct", OperatorSort.DISTINCT_IN_MEMORY.command()),
                distinct.by("gnu-sort-u", GnuSort.command("-u")));
    }

    private static Race merge(int elements) {
        Jvm jvm = Jvm.withAmpleHeap();
        return race(
                "merge",
                elements,
                Contender.selfTimed("ovc-merge", jvm.command(Merge.class, Merge.SORTED_FLUX, elements)),
                Contender.selfTimed("flux-merge", jvm.command(Merge.class, Merge.MERGE_COMPARING, elements)));
    }

    private static Race indexGrowth(int entries) {
        Jvm jvm = Jvm.withAmpleHeap();
        return race(
                "index-growth",
                entries,
                Contender.selfTimed("ovc-inflate", jvm.command(IndexGrowth.class, IndexGrowth.INFLATE, entries)),
                Contender.selfTimed("rehash", jvm.command(IndexGrowth.class, IndexGrowth.REHASH, entries)),
                Contender.selfTimed("reinsert", jvm.command(IndexGrowth.class, IndexGrowth.REINSERT, entries)));
    }

    private static Race race(String shape, int records, Contender... contenders) {
        return new Race("dedup", shape, records, List.of(contenders));
    }
}
