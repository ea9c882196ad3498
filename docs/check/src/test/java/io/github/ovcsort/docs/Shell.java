package io.github.ovcsort.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.broker.Broker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Runs the manual's calls of {@code ovc-sort} in a directory. Whichever broker they name, this one takes its place. */
record Shell(Path directory, Broker broker, Path standardInput) {
    static final String JAVA = System.getProperty("java.home") + "/bin/java";

    /** The arguments of one call, without the rest of its pipeline or a comment. */
    private static final Pattern CALL = Pattern.compile("(?<![\\w.-])ovc-sort +([a-z-](?:'[^']*'|[^|)#;&\\n])*)");

    record Result(int status, String printed) {}

    static Stream<String> callsIn(Page.Block block) {
        String script = block.code().replace("\\\n", " ").replaceAll("(?m)(^| )#.*", "");
        return CALL.matcher(script).results().map(call -> call.group(1).strip());
    }

    Result run(String arguments) throws IOException, InterruptedException {
        String local = arguments.replaceAll("(--bootstrap-server)[ =]+\\S+", "$1 " + broker.address());
        ProcessBuilder shell = new ProcessBuilder(
                "sh", "-c", "exec \"$JAVA\" -XX:TieredStopAtLevel=1 io.github.ovcsort.cli.Main " + local);
        shell.environment().put("JAVA", JAVA);
        shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        return run(shell, "ovc-sort " + arguments);
    }

    Result run(ProcessBuilder command, String name) throws IOException, InterruptedException {
        Path printed = directory.resolve("printed");
        Process process = command.directory(directory.toFile())
                .redirectInput(standardInput.toFile())
                .redirectOutput(printed.toFile())
                .redirectErrorStream(true)
                .start();
        try {
            assertThat(process.waitFor(4, TimeUnit.MINUTES))
                    .as("%s has ended", name)
                    .isTrue();
            return new Result(process.exitValue(), Files.readString(printed));
        } finally {
            process.destroyForcibly();
        }
    }
}
