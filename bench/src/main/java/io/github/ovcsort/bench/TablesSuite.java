package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.peers.DuckDbSort;
import io.github.ovcsort.bench.peers.DuckDbTableSort;
import io.github.ovcsort.bench.tables.TableShape;
import io.github.ovcsort.bench.tables.TableTask;
import java.util.List;
import java.util.stream.Stream;

/**
 * CSV and JSON Lines by a text column and a number column: the command beside DuckDB.
 *
 * <p>Ten million orders of about 100 bytes, in the shapes {@code csv} and {@code jsonl}, are sorted by a text column
 * with 100,000 values and then by a number column. The contenders are {@code ovc-command} and {@code duckdb}, set as in
 * the {@code lines} suite. DuckDB is told the columns' types.
 */
final class TablesSuite implements Suite {
    @Override
    public List<Race> races(Workspace workspace) {
        return Stream.of(TableShape.values())
                .map(shape -> new Race("tables", shape.label(), workspace.records(), contenders(shape, workspace)))
                .toList();
    }

    private static List<Contender> contenders(TableShape shape, Workspace workspace) {
        TableTask task = TableTask.of(workspace, shape);
        return List.of(
                task.by("ovc-command", OvcSortCommand.with(keys())),
                task.by(
                        "duckdb",
                        scratch -> Jvm.withHeap("256m")
                                .firstOnClassPath(DuckDbSort.unpackedLibrary(workspace))
                                .command(DuckDbTableSort.class)
                                .in(scratch)));
    }

    static String[] keys() {
        return new String[] {"-k", "customer", "-k", "total:number"};
    }
}
