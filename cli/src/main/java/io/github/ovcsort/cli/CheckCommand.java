package io.github.ovcsort.cli;

import io.github.ovcsort.Keep;
import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.files.FileSort;
import io.github.ovcsort.internal.bytes.Wording;

/** {@code check}. */
final class CheckCommand implements Subcommand {
    private final Flag<Boolean> unique;
    private final InputFlags inputs;
    private final OrderFlags order;
    private final MemoryFlags memory;

    CheckCommand(Flags flags) {
        flags.describe(
                "Exits with 0 if the rows are in order, and with 1 at the first that is not.",
                KeyFlags.HELP,
                "  ovc-sort check sorted.csv -k country -k total:number:desc");
        unique = flags.toggle("Equal keys count as disorder.", "-u", "--unique");
        inputs = new InputFlags(flags, "0..1");
        order = new OrderFlags(flags);
        memory = new MemoryFlags(flags);
    }

    @Override
    public void run(Console console) {
        FileSort sort = order.applyTo(inputs.toSort(console, "Checking"));
        check(unique.isOn() ? sort.distinct(Keep.FIRST) : sort, false, memory, console);
    }

    static void check(FileSort sort, boolean quiet, MemoryFlags memory, Console console) {
        memory.remarkOnSpillFlags("check", console);
        long start = System.nanoTime();
        try {
            long rows = sort.options(memory.options()).check();
            if (memory.wantsStats()) {
                console.say(Statistics.describe(rows, null, System.nanoTime() - start));
            }
        } catch (OutOfOrderException e) {
            throw new Failures.Negative(quiet ? null : Wording.of(e));
        }
    }
}
