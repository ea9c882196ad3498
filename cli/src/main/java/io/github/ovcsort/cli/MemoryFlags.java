package io.github.ovcsort.cli;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.TemporaryDirectory;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;

/** The memory and spill flags. */
final class MemoryFlags {
    private static final long DEFAULT_BUDGET = 64L * Sizes.MIB;
    /** What the JVM, the command and the file buffers take outside the budget. */
    private static final long HEAP_OVERHEAD = 12L * Sizes.MIB;

    private final Flag<String> memory;
    private final Flag<String> bufferSize;
    private final Flag<Integer> parallel;
    private final Flag<List<Path>> spillDirectories;
    private final Flag<String> maxSpill;
    private final Flag<Boolean> compress;
    private final Flag<Boolean> encrypt;
    private final Flag<Boolean> stats;

    MemoryFlags(Flags flags) {
        memory = flags.value(String.class, "SIZE", "The budget, such as 256MiB or 25%%. 64MiB by default.", "--memory");
        bufferSize = flags.value(
                String.class, "SIZE", "As --memory, where a number alone counts KiB.", "-S", "--buffer-size");
        parallel = flags.value(Integer.class, "N", "The most tasks at one time.", "--parallel");
        spillDirectories = flags.values(
                Path.class,
                "DIR",
                "Where to spill. Repeat it to use several disks.",
                "-T",
                "--spill-dir",
                "--temporary-directory");
        maxSpill = flags.value(String.class, "SIZE", "The most to hold on disk at one time.", "--max-spill");
        compress = flags.toggle("Compress spilled data with LZ4.", "--compress");
        encrypt = flags.toggle("Encrypt spilled data, with a key that is never stored.", "--encrypt");
        stats = flags.toggle("Report rows, runs, spill and memory on standard error.", "--stats");
    }

    boolean wantsStats() {
        return stats.isOn();
    }

    /** For work that keeps all its runs in the directory of {@code --resume}. */
    void remarkOnSpillDirectories(Console console) {
        if (!spillDirectories.or(List.of()).isEmpty()) {
            console.say("--spill-dir has no effect, as the runs go to the directory of --resume. Leave it out.");
        }
    }

    /** For a command that never spills. */
    void remarkOnSpillFlags(String command, Console console) {
        if (!spillDirectories.or(List.of()).isEmpty() || maxSpill.get() != null || compress.isOn() || encrypt.isOn()) {
            console.say("--spill-dir, --max-spill, --compress and --encrypt have no effect on " + command
                    + ", which spills nothing. Leave them out.");
        }
    }

    /** Options for a sort that will run, with a pool of its own that holds the whole budget. */
    SortOptions options() {
        long budget = budget();
        long heap = Runtime.getRuntime().maxMemory();
        if (heapFor(budget) > heap) {
            long advised = heapFor(budget) * 9 / 8 / Sizes.MIB + 1;
            throw new IllegalArgumentException("A budget of " + Sizes.format(budget) + " does not fit in a heap of "
                    + Sizes.format(heap) + ". Lower --memory, or give java -Xmx" + advised
                    + "m (the launcher takes it from OVC_SORT_OPTS).");
        }
        return optionsForPlanning().pool(MemoryPool.of(budget));
    }

    /** Options whose budget need not fit in this heap. */
    SortOptions optionsForPlanning() {
        SortOptions options = SortOptions.defaults()
                .memory(budget())
                .compressed(compress.isOn())
                .encrypted(encrypt.isOn());
        Integer tasks = parallel.get();
        if (tasks != null && tasks < 1) {
            throw Flags.badValue("--parallel", tasks.toString(), "Give 1 or more.");
        }
        options = tasks == null ? options : options.parallelism(tasks);
        String most = maxSpill.get();
        options = most == null ? options : options.maxSpill(Sizes.parse(most));
        List<Path> directories = spillDirectories.or(List.of());
        String usual = System.getenv("TMPDIR");
        if (directories.isEmpty() && usual != null && !usual.isEmpty()) {
            directories = List.of(TemporaryDirectory.onDisk(Path.of(usual)));
        }
        return directories.isEmpty() ? options : options.spillTo(directories.toArray(new Path[0]));
    }

    private long budget() {
        String asked = memory.get();
        String inKib = bufferSize.get();
        if (inKib != null) {
            if (asked != null) {
                throw new IllegalArgumentException("-S and --memory each give the budget. Pass one of them.");
            }
            asked = inKib.matches("\\d+") ? inKib + "K" : inKib;
        }
        long most = Math.max(Sizes.MIB, (Runtime.getRuntime().maxMemory() - HEAP_OVERHEAD) * 2 / 3);
        if (asked == null) {
            return Math.min(DEFAULT_BUDGET, most);
        }
        return asked.endsWith("%") ? Math.min(shareOfMachine(asked), most) : Sizes.parse(asked);
    }

    private static long shareOfMachine(String percent) {
        if (!percent.matches("\\d{1,3}(\\.\\d+)?%")) {
            throw Flags.badValue("-S", percent, "Give a share of the machine's memory such as 25%, or a size.");
        }
        long machine = ManagementFactory.getPlatformMXBean(com.sun.management.OperatingSystemMXBean.class)
                .getTotalMemorySize();
        return Math.max(Sizes.MIB, (long) (machine * Double.parseDouble(percent.replace("%", "")) / 100));
    }

    /** The collector needs some room to work in. */
    private static long heapFor(long budget) {
        return (long) Math.min(budget * 1.2 + HEAP_OVERHEAD, Long.MAX_VALUE / 16.0);
    }
}
