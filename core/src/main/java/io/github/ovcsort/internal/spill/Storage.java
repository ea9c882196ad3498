package io.github.ovcsort.internal.spill;

import java.io.IOException;
import java.nio.file.Path;

/** Where spill files come from. Tests replace it to count handles, stall and inject faults. */
public interface Storage {
    /** Owner-only files on disk, which vanish when they are closed or the process ends. */
    Storage DISK = DiskFile::create;

    /** Creates an empty file in a directory, and the directory too if it is missing. */
    SpillFile create(Path directory) throws IOException;
}
