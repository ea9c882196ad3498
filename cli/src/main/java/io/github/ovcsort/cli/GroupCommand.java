package io.github.ovcsort.cli;

import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.files.FileGroup;
import java.util.List;

/** {@code group}. */
final class GroupCommand implements Subcommand {
    private final OutputFlags output;
    private final Flag<Boolean> count;
    private final Flag<List<String>> sums;
    private final Flag<List<String>> means;
    private final Flag<List<String>> minima;
    private final Flag<List<String>> maxima;
    private final InputFlags inputs;
    private final MemoryFlags memory;

    GroupCommand(Flags flags) {
        flags.describe(
                "Writes a row for each key, with its count, sums and extremes.",
                KeyFlags.HELP,
                "  ovc-sort group orders.csv -k country --count --sum total --max placed:time");
        output = new OutputFlags(flags);
        count = flags.toggle("The number of rows. On plain lines, as from uniq -c.", "--count");
        sums = flags.values(String.class, "COLUMN", "The exact sum of a column.", "--sum");
        means = flags.values(String.class, "COLUMN", "Its mean.", "--mean");
        minima = flags.values(String.class, "COLUMN", "Its least value. It may have a type, as a key does.", "--min");
        maxima = flags.values(String.class, "COLUMN", "Its greatest value.", "--max");
        inputs = new InputFlags(
                flags,
                "0..*",
                "A key, which may be repeated. Without one, the whole file; or each plain line that is only counted.");
        memory = new MemoryFlags(flags);
    }

    @Override
    public void run(Console console) {
        FileGroup group = inputs.applyTo(FileGroup.of().by(inputs.keys()), console, "Reading");
        group = count.isOn() ? group.count() : group;
        for (String column : sums.or(List.of())) {
            group = group.sum(column);
        }
        for (String column : means.or(List.of())) {
            group = group.mean(column);
        }
        for (String column : minima.or(List.of())) {
            group = group.min(column);
        }
        for (String column : maxima.or(List.of())) {
            group = group.max(column);
        }
        output.write(group, memory, console);
    }
}
