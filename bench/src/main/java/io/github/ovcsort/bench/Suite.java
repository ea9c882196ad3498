package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import java.util.List;

/** A group of comparisons. A new suite is one such class and one entry in {@link Benchmark}. */
interface Suite {
    /** Describes the races without touching the disk: only those that are chosen get their data made. */
    List<Race> races(Workspace workspace);
}
