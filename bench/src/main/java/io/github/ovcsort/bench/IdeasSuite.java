package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.ideas.TreeMerge;
import io.github.ovcsort.bench.lines.LineShape;
import java.util.List;

/**
 * Offset-value codes beside plain keys.
 *
 * <p>The shapes {@code codes-random} and {@code codes-urls} merge one million lines from 64 runs in memory. The time is
 * the mean of three merges, after three to warm up.
 *
 * <p>Contenders:
 *
 * <ul>
 *   <li>{@code ovc-codes}: The engine's. The runs hold each key's offset, as the engine's do. Key bytes compared, for
 *       each record: six to make the key's code, and six for each step that a match moves its offset on.
 *   <li>{@code plain-keys}: The same array and matches, decided by {@code Arrays.compareUnsigned}. Key bytes compared,
 *       for each record: in each match, those up to the first that differs.
 * </ul>
 */
final class IdeasSuite implements Suite {
    @Override
    public List<Race> races(Workspace workspace) {
        return List.of(
                codes(LineShape.RANDOM, workspace.records() / 10), codes(LineShape.URLS, workspace.records() / 10));
    }

    private static Race codes(LineShape shape, int records) {
        Jvm jvm = Jvm.withAmpleHeap();
        List<Contender> contenders = List.of(
                Contender.selfTimed("ovc-codes", jvm.command(TreeMerge.class, TreeMerge.CODES, shape, records)),
                Contender.selfTimed("plain-keys", jvm.command(TreeMerge.class, TreeMerge.PLAIN, shape, records)));
        return new Race("ideas", "codes-" + shape.label(), records, contenders);
    }
}
