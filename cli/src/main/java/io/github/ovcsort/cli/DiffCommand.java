package io.github.ovcsort.cli;

import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.files.FileDiff;
import io.github.ovcsort.files.error.FileException;
import java.util.List;

/** {@code diff}. */
final class DiffCommand implements Subcommand {
    private final OutputFlags output;
    private final Flag<List<String>> ignored;
    private final InputFlags inputs;
    private final MemoryFlags memory;

    DiffCommand(Flags flags) {
        flags.describe(
                "Writes the rows that differ between an old file and a new one, and exits with 1 if any do.",
                KeyFlags.HELP,
                "  ovc-sort diff monday.csv tuesday.csv -k id");
        output = new OutputFlags(flags);
        ignored = flags.values(
                String.class, "COLUMN", "A column to leave out. One of the files may lack it.", "--ignore");
        inputs = new InputFlags(flags, "1..*", "A key, which may be repeated. The whole row by default.");
        memory = new MemoryFlags(flags);
    }

    @Override
    public void run(Console console) {
        FileDiff diff = inputs.applyTo(
                FileDiff.of().by(inputs.keys()).ignore(ignored.or(List.of()).toArray(new String[0])),
                console,
                "Reading");
        try {
            if (output.write(diff, memory, console) == 0) {
                return;
            }
        } catch (FileException e) {
            // A reader such as head has left after some of the differences.
            if (!Failures.isClosedPipe(e)) {
                throw e;
            }
        }
        throw new Failures.Negative(null);
    }
}
