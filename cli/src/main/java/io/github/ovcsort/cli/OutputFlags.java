package io.github.ovcsort.cli;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.files.FileJob;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;

/** Where the result of a job on files goes, and the running of that job. */
final class OutputFlags {
    private final Flag<Path> output;
    private final Flag<Boolean> noSync;
    private final Flag<Path> rejects;

    OutputFlags(Flags flags) {
        output = flags.output("Replaced only on success, and may be an input. Compressed for .gz and .zst.");
        noSync = flags.toggle("Do not wait for the disk to have -o. For scratch files.", "--no-sync");
        rejects = flags.file(
                "FILE", "Set rows that cannot be read aside here, with their reasons, and go on.", "--rejects");
    }

    boolean isGiven() {
        return output.get() != null || noSync.isOn() || rejects.get() != null;
    }

    Path path() {
        return output.or(InputFlags.STANDARD);
    }

    /** Runs the job, and returns the number of rows that it wrote. */
    <J extends FileJob<J>> long write(J job, MemoryFlags memory, Console console) {
        long start = System.nanoTime();
        AtomicReference<SortStats> stats = new AtomicReference<>();
        SortOptions options = memory.options();
        options = memory.wantsStats() ? options.onFinish(stats::set) : options;
        options = console.showsProgress() ? options.onProgress(console::showWriting) : options;

        Path path = path();
        if (noSync.isOn() && path.equals(InputFlags.STANDARD)) {
            console.say("--no-sync has no effect on standard output. Leave it out, or pass -o.");
        }
        job = (noSync.isOn() ? job.noSync() : job).options(options);
        Path badRows = rejects.get();
        if (InputFlags.STANDARD.equals(badRows)) {
            throw Flags.badValue("--rejects", "-", "Name a file, or /dev/stderr.");
        }
        job = badRows == null ? job : job.rejects(badRows);
        long rows = path.equals(InputFlags.STANDARD) ? job.writeTo(console.output()) : job.writeTo(path);

        if (memory.wantsStats()) {
            console.say(Statistics.describe(rows, stats.get(), System.nanoTime() - start));
        }
        return rows;
    }
}
