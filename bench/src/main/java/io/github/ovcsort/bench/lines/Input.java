package io.github.ovcsort.bench.lines;

import io.github.ovcsort.bench.harness.Workspace;
import java.io.IOException;
import java.nio.file.Path;

/** A file of records of one length, whose sorted order is the unsigned order of their bytes. */
public interface Input {
    /** Bytes in a record, with its line feed if it has one. */
    int LENGTH = 100;

    /** The file, which is generated on first use. */
    Path file(Workspace workspace) throws IOException;
}
