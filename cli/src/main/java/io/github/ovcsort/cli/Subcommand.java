package io.github.ovcsort.cli;

/** One of the command's verbs. Its constructor declares its {@link Flags}, and it runs once they have been parsed. */
@FunctionalInterface
interface Subcommand {
    /** Fails by throwing: {@link Failures} turns that into a message and an exit status. */
    void run(Console console);
}
