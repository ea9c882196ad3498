package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Command;
import java.nio.file.Path;
import java.util.List;

/** {@code ovc-sort sort} through its launcher, on this JVM's Java. It takes the input file and the output file. */
final class OvcSortCommand {
    /** {@code bench/run} sets the property. */
    private static final Path LAUNCHER = Path.of(System.getProperty("bench.root", ""), "cli", "ovc-sort");

    private static final String TO_FILE = "-o \"$4\"";

    /** No peer syncs its output. */
    private static final String UNSYNCED = "--no-sync " + TO_FILE;

    private OvcSortCommand() {}

    /** At a budget of 64 MiB in a heap of 128 MiB. The flags need no quotes in a shell. */
    static Command with(String... flags) {
        return command(LAUNCHER, "-Xmx128m", budget(64, flags), UNSYNCED);
    }

    /** The same, but with an output that is synced, as it is by default. */
    static Command synced(String... flags) {
        return command(LAUNCHER, "-Xmx128m", budget(64, flags), TO_FILE);
    }

    /** As {@link #with}, for another subcommand. {@code after} follows the input in the script. */
    static Command subcommand(String name, String after) {
        return script(
                LAUNCHER,
                "JAVA_HOME=$1 OVC_SORT_OPTS=-Xmx128m \"$0\" %s %s %s \"$3\" %s"
                        .formatted(name, budget(64), UNSYNCED, after));
    }

    /** With the heap that the launcher chooses. */
    static Command withBudget(int mib) {
        return command(LAUNCHER, "", budget(mib), UNSYNCED);
    }

    /** With no option for the command or for its JVM. */
    static Command withDefaults() {
        return command(LAUNCHER, "", "", TO_FILE);
    }

    private static String budget(int mib, String... flags) {
        return "-S " + mib + "MiB -T \"$2\" " + String.join(" ", flags);
    }

    private static Command command(Path launcher, String jvmOptions, String flags, String output) {
        String script =
                "JAVA_HOME=$1 OVC_SORT_OPTS=%s exec \"$0\" sort %s %s \"$3\"".formatted(jvmOptions, flags, output);
        return script(launcher, script);
    }

    private static Command script(Path launcher, String script) {
        return scratch -> List.of(
                "sh",
                "-c",
                script,
                launcher.toString(),
                System.getProperty("java.home"),
                scratch.directory().toString());
    }
}
