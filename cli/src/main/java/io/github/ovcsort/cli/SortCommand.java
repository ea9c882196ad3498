package io.github.ovcsort.cli;

import io.github.ovcsort.Keep;
import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.files.FileSort;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code sort} and {@code merge}. */
final class SortCommand implements Subcommand {
    private final boolean merge;
    private final OutputFlags output;
    private final Flag<Boolean> unique;
    private final Flag<Keep> keep;
    private final Flag<Long> limit;
    private final @Nullable Flag<List<String>> per;
    private final Flag<Boolean> alignColumns;
    private final @Nullable Modes modes;
    private final OrderFlags order;
    private final InputFlags inputs;
    private final MemoryFlags memory;
    private final @Nullable ResumeFlag resume;

    /** The flags with which GNU sort does the work of {@code merge} and {@code check}. */
    private record Modes(Flag<Boolean> merge, Flag<Boolean> check, Flag<Boolean> quietCheck) {}

    SortCommand(Flags flags, boolean merge) {
        this.merge = merge;
        flags.describe(
                merge ? "Merges files that are each in order." : "Sorts rows, keeping their bytes and the header.",
                KeyFlags.HELP,
                merge
                        ? "  ovc-sort merge monday.jsonl tuesday.jsonl -k at:time -o week.jsonl"
                        : "  ovc-sort sort orders.csv -k country -k total:number:desc -o sorted.csv");
        output = new OutputFlags(flags);
        unique = flags.toggle("One row for each key.", "-u", "--unique");
        keep = flags.choice(Keep.class, "Which row -u keeps. The first by default.", "--keep");
        limit = flags.value(Long.class, "N", "Only the first N rows of the result.", "--limit");
        per = merge ? null : flags.values(String.class, "KEY", "Has --limit count the rows of each such key.", "--per");
        alignColumns = flags.toggle("Write every file's columns in the first one's order.", "--align-columns");
        modes = merge
                ? null
                : new Modes(
                        flags.toggle("Merge files that are each in order.", "-m", "--merge"),
                        flags.toggle("Only check the order, and exit with 1 if it is wrong.", "-c", "--check"),
                        flags.toggle("As -c, without the message.", "-C"));
        inputs = new InputFlags(flags, "0..*");
        order = new OrderFlags(flags);
        memory = new MemoryFlags(flags);
        resume = merge ? null : new ResumeFlag(flags);
    }

    @Override
    public void run(Console console) {
        if (merge && !inputs.areNamed()) {
            throw new IllegalArgumentException("merge needs a FILE to read. See ovc-sort merge --help.");
        }
        if (keep.get() != null && !unique.isOn()) {
            throw new IllegalArgumentException("--keep chooses among rows with equal keys, so it needs -u.");
        }
        boolean checks = modes != null && (modes.check.isOn() || modes.quietCheck.isOn());
        boolean merges = modes != null && modes.merge.isOn();
        FileSort sort =
                order.applyTo(inputs.toSort(console, checks ? "Checking" : merge || merges ? "Merging" : "Reading"));
        sort = unique.isOn() ? sort.distinct(keep.or(Keep.FIRST)) : sort;
        if (modes != null && checks) {
            check(sort, modes, console);
            return;
        }
        sort = merge ? sort.merging() : merges ? sort.mergingLeniently() : sort;
        sort = alignColumns.isOn() ? sort.alignColumns() : sort;
        sort = sort.limit(limit.or(Long.MAX_VALUE)).per(groups().toArray(new String[0]));
        if (resume != null && resume.isGiven()) {
            sort = sort.resumeIn(resume.directory());
            memory.remarkOnSpillDirectories(console);
        }
        output.write(sort, memory, console);
    }

    private List<String> groups() {
        return per == null ? List.of() : per.or(List.of());
    }

    private void check(FileSort sort, Modes given, Console console) {
        if (given.check.isOn() && given.quietCheck.isOn()) {
            throw new IllegalArgumentException("Pass -c or -C, not both.");
        }
        if (inputs.paths(console).size() > 1) {
            throw new IllegalArgumentException("-c and -C check one file. Run them once for each.");
        }
        if (output.isGiven()
                || limit.get() != null
                || !groups().isEmpty()
                || keep.get() != null
                || alignColumns.isOn()
                || (resume != null && resume.isGiven())) {
            throw new IllegalArgumentException(
                    "-c and -C write nothing, so they take none of -o, --no-sync, --rejects, --limit, --per, --keep, --align-columns and --resume.");
        }
        CheckCommand.check(sort, given.quietCheck.isOn(), memory, console);
    }
}
