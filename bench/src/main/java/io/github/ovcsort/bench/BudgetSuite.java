package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.lines.BudgetSort;
import io.github.ovcsort.bench.lines.LineShape;
import io.github.ovcsort.bench.lines.LineTask;
import java.util.ArrayList;
import java.util.List;

/** The same random lines at budgets from 1 MiB to 1 GiB, against 64 MiB. */
final class BudgetSuite implements Suite {
    @Override
    public List<Race> races(Workspace workspace) {
        LineTask task = LineTask.sort(workspace, LineShape.RANDOM);
        List<Contender> contenders = new ArrayList<>(List.of(task.by("ovc-64MiB", BudgetSort.command(64))));
        for (int mib : List.of(1, 8, 256, 1024)) {
            contenders.add(task.by(mib + "MiB", BudgetSort.command(mib)));
        }
        return List.of(new Race("budget", "random", workspace.records(), contenders));
    }
}
