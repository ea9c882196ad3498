package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.run.Funnel;
import io.github.ovcsort.internal.run.Merge;
import java.util.function.Supplier;

/** Runs a merge to its end. It waits for nothing, so a pool that wants its memory only has to let it finish. */
record Transfer(Merge merge, Funnel funnel, Supplier<Phase> then) implements Phase {
    @Override
    public Phase step() {
        return merge.step(funnel, Sizes.MIB) ? this : then.get();
    }
}
