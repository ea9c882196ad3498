package io.github.ovcsort.cli;

import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.files.FileJoin;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code join}. */
final class JoinCommand implements Subcommand {
    private final OutputFlags output;
    private final Flag<List<String>> rightKeys;
    private final Flag<FileJoin.Type> type;
    private final InputFlags inputs;
    private final MemoryFlags memory;

    JoinCommand(Flags flags) {
        flags.describe(
                "Joins two files in any order: the left columns, then the right ones less the key.",
                KeyFlags.HELP,
                "  ovc-sort join orders.csv customers.csv -k customer --right-key id --type left");
        output = new OutputFlags(flags);
        rightKeys = flags.values(
                String.class, "KEY", "The right file's column for each -k, if it is another.", "--right-key");
        type = flags.choice(FileJoin.Type.class, "Which rows are written. Only the pairs by default.", "--type");
        inputs = new InputFlags(
                flags, "1..*", "A key, which may be repeated. On plain lines, the first field by default.");
        memory = new MemoryFlags(flags);
    }

    @Override
    public void run(Console console) {
        refuseFlagsOfGnuJoin(console);
        FileJoin join = FileJoin.of()
                .by(inputs.keys())
                .rightBy(rightKeys.or(List.of()).toArray(new String[0]))
                .type(type.or(FileJoin.Type.INNER));
        join = memory.wantsStats() ? join.reportMatches() : join;
        output.write(inputs.applyTo(join, console, "Reading"), memory, console);
    }

    /** The parser takes {@code -1} and {@code -2} for files, and the fields after {@code -o} for the name of one. */
    private void refuseFlagsOfGnuJoin(Console console) {
        for (Path path : inputs.paths(console)) {
            String refusal = GnuSpelling.refusalOf("join", path.toString());
            if (refusal != null && !Files.exists(path)) {
                throw new IllegalArgumentException(refusal);
            }
        }
        String target = output.path().toString();
        if (target.matches("auto|(0|[12]\\.\\d+)([, ](0|[12]\\.\\d+))*")) {
            throw Flags.badValue(
                    "-o",
                    target,
                    "It names a file, and not fields as in GNU join. Pipe the rows to cut, or put ./ before the name.");
        }
    }
}
