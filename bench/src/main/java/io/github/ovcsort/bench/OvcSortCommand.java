package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Command;
import java.nio.file.Path;
import java.util.List;

/** {@code ovc-sort sort} through its launcher, on this JVM's Java. It takes the input file and the output file. */
final class OvcSortCommand {
    /** {@code bench/run} sets the property. */
    private static final Path LAUNCHER = Path.of(System.getProperty("bench.root", ""), "cli", "ovc-sort");

    private OvcSortCommand() {}

    /** At a budget of 64 MiB in a heap of 128 MiB. The flags need no quotes in a shell. */
    static Command with(String... flags) {
        return command("-Xmx128m", "-S 64MiB -T \"$2\" " + String.join(" ", flags));
    }

    /** With no option for the command or for its JVM. */
    static Command withDefaults() {
        return command("", "");
    }

    private static Command command(String jvmOptions, String flags) {
        String script =
                "JAVA_HOME=$1 OVC_SORT_OPTS=%s exec \"$0\" sort %s -o \"$4\" \"$3\"".formatted(jvmOptions, flags);
        return scratch -> List.of(
                "sh",
                "-c",
                script,
                LAUNCHER.toString(),
                System.getProperty("java.home"),
                scratch.directory().toString());
    }
}
