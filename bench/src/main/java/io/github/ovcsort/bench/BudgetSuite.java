package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.lines.LineShape;
import io.github.ovcsort.bench.lines.LineTask;
import io.github.ovcsort.bench.records.PooledSorts;
import java.util.ArrayList;
import java.util.List;

/**
 * The same random lines at budgets from 1 MiB to 1 GiB, against 64 MiB, and many sorts in one pool.
 *
 * <p>Shapes:
 *
 * <ul>
 *   <li>{@code command}: The command on random lines at 1, 8, 64, 256 and 1,024 MiB, with the heap that its launcher chooses.
 *   <li>{@code pool}: Twenty sorts of 500,000 elements of the {@code records} suite, each with a budget of 64 MiB, in
 *       one pool of 64 MiB and a heap of 128 MiB. {@code ovc-at-once} starts them together, and {@code in-turn} one
 *       after another.
 * </ul>
 */
final class BudgetSuite implements Suite {
    @Override
    public List<Race> races(Workspace workspace) {
        return List.of(budgets(workspace), pool(workspace.records()));
    }

    private static Race budgets(Workspace workspace) {
        LineTask task = LineTask.sort(workspace, LineShape.RANDOM);
        List<Contender> contenders = new ArrayList<>(List.of(task.by("ovc-64MiB", OvcSortCommand.withBudget(64))));
        for (int mib : List.of(1, 8, 256, 1024)) {
            contenders.add(task.by(mib + "MiB", OvcSortCommand.withBudget(mib)));
        }
        return new Race("budget", "command", workspace.records(), contenders);
    }

    private static Race pool(int records) {
        Jvm jvm = Jvm.withHeap("128m");
        int each = records / PooledSorts.SORTS;
        List<Contender> contenders = List.of(
                Contender.selfTimed("ovc-at-once", jvm.command(PooledSorts.class, PooledSorts.SORTS, each)),
                Contender.selfTimed("in-turn", jvm.command(PooledSorts.class, 1, each)));
        return new Race("budget", "pool", records, contenders);
    }
}
