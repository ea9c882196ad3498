package io.github.ovcsort.bench.peers;

import io.github.ovcsort.bench.harness.Command;
import java.util.List;

/** GNU sort, comparing bytes. */
public final class GnuSort {
    private GnuSort() {}

    /** A command that takes the input file and the output file. */
    public static Command command(String... flags) {
        String script = "LC_ALL=C exec sort -S %dM --parallel=%d %s -T \"$1\" -o \"$3\" \"$2\""
                .formatted(Fair.BUDGET_MIB, Fair.THREADS, String.join(" ", flags));
        return scratch ->
                List.of("sh", "-c", script, "sort", scratch.directory().toString());
    }
}
