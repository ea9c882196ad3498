package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.run.Merge;
import io.github.ovcsort.internal.run.Rules;
import io.github.ovcsort.internal.run.Runs;
import java.util.function.Function;

/**
 * What the phases of one pass from batches to a last merge have in common. A sort has one round, or two if its result
 * is in arrival order.
 *
 * @param finish gives the phase that reads the last merge
 */
record Round(Budget budget, Runs runs, Rules rules, Function<Merge, Phase> finish) {}
