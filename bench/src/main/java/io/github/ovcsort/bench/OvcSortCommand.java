package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Command;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.cli.Main;
import java.util.ArrayList;
import java.util.List;

/** {@code ovc-sort sort} at a budget of 64 MiB, with the output named last as it is for every contender. */
public final class OvcSortCommand {
    private OvcSortCommand() {}

    static Command with(Object... flags) {
        return Jvm.withHeap("128m").command(OvcSortCommand.class, flags);
    }

    public static void main(String[] args) {
        List<String> arguments =
                new ArrayList<>(List.of("sort", "-S", "64MiB", "-T", System.getProperty("java.io.tmpdir")));
        arguments.addAll(List.of(args));
        arguments.add(arguments.size() - 1, "-o");
        Main.main(arguments.toArray(new String[0]));
    }
}
