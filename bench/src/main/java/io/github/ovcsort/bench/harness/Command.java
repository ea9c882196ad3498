package io.github.ovcsort.bench.harness;

import java.io.IOException;
import java.util.List;

/** The command line of a contender. */
@FunctionalInterface
public interface Command {
    /** The program and its arguments, set to keep temporary files in {@code scratch}. */
    List<String> in(Scratch scratch) throws IOException;
}
