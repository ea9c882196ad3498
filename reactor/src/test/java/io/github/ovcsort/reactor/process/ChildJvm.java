package io.github.ovcsort.reactor.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A test program in a JVM of its own. The program checks what it can see, and fails by throwing. */
final class ChildJvm implements AutoCloseable {
    private static final Duration LONGEST = Duration.ofMinutes(15);

    private final Path output;
    private final Process process;

    /**
     * @param launcher a command that sets something up and then runs its arguments, or nothing
     * @param jvmOptions separated by spaces
     */
    ChildJvm(List<String> launcher, String jvmOptions, Class<?> program, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(launcher);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of(jvmOptions.split(" ")));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), program.getName()));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        output = Files.createTempFile("child-jvm-", ".txt");
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }

    /** Runs a program, asserts that it ends well and by itself, and returns what it printed. */
    static String run(List<String> launcher, String jvmOptions, Class<?> program, Object... arguments)
            throws IOException, InterruptedException {
        try (ChildJvm child = new ChildJvm(launcher, jvmOptions, program, arguments)) {
            assertThat(child.process.waitFor(LONGEST.toSeconds(), TimeUnit.SECONDS))
                    .as("ended, having printed: %s", child.printed())
                    .isTrue();
            assertThat(child.process.exitValue())
                    .as("exit code, having printed: %s", child.printed())
                    .isZero();
            System.out.print(child.printed());
            return child.printed();
        }
    }

    static String run(String jvmOptions, Class<?> program, Object... arguments)
            throws IOException, InterruptedException {
        return run(List.of(), jvmOptions, program, arguments);
    }

    /** A launcher that runs a shell command first. */
    static List<String> after(String shellCommand) {
        return List.of("bash", "-c", shellCommand + " && exec \"$@\"", "bash");
    }

    /** How many files in a directory a process has open, those that have lost their name included. Linux only. */
    static long openFiles(ProcessHandle process, Path directory) {
        return descriptors(process, directory).size();
    }

    /** The lengths of those files of this process, added up. */
    static long openBytes(Path directory) {
        return descriptors(ProcessHandle.current(), directory).stream()
                .mapToLong(descriptor -> descriptor.toFile().length())
                .sum();
    }

    private static List<Path> descriptors(ProcessHandle process, Path directory) {
        try (Stream<Path> descriptors = Files.list(Path.of("/proc", Long.toString(process.pid()), "fd"))) {
            Path real = directory.toRealPath();
            return descriptors.filter(descriptor -> leadsInto(descriptor, real)).toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean leadsInto(Path descriptor, Path directory) {
        try {
            return Files.readSymbolicLink(descriptor).startsWith(directory);
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }

    Process process() {
        return process;
    }

    String printed() {
        try {
            return Files.readString(output);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        process.destroyForcibly();
        Files.delete(output);
    }
}
