package io.github.ovcsort.bench.allocation;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.FileSort;
import java.nio.file.Path;

/** Counts what the command's path allocates from file to file. Its rows need never become objects. */
public final class FileAllocation {
    private FileAllocation() {}

    public static void main(String[] args) {
        FileSort sort =
                FileSort.of(Path.of(args[0])).options(SortOptions.defaults().memory("64MiB"));
        Meter meter = new Meter();
        meter.report(sort.to(Path.of(args[1])).blockOptional().orElseThrow(), 0);
    }
}
