package io.github.ovcsort.bench.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The process and the directory of one trial. Both are gone when the trial ends or the benchmark is stopped. */
public final class Scratch implements Closeable {
    private static final Path GNU_TIME = Path.of("/usr/bin/time");

    /** {@code bench/run} sets the property. */
    private static final Pattern OUR_MODULES =
            Pattern.compile(Pattern.quote(System.getProperty("bench.root", "")) + "(/(core|reactor|connectors|cli)/)");

    private final Path directory;
    private final Duration timeout;
    private final @Nullable Path released;
    private boolean usesRelease;
    private final Thread onShutdown = new Thread(this::cleanUpOnShutdown);
    private volatile @Nullable Process running;
    private volatile boolean shuttingDown;

    Scratch(Workspace workspace) throws IOException {
        if (!Files.isExecutable(GNU_TIME)) {
            throw new IOException("GNU time measures peak memory, and is not at " + GNU_TIME + ". Install \"time\".");
        }
        directory = Files.createTempDirectory(Files.createDirectories(workspace.directory()), "trial-");
        timeout = workspace.timeout();
        released = workspace.released();
        Runtime.getRuntime().addShutdownHook(onShutdown);
    }

    public Path directory() {
        return directory;
    }

    /** Has commands use the launcher and the jars of the earlier release in place of this checkout's. */
    Scratch useRelease() {
        usesRelease = true;
        return this;
    }

    private String inRelease(String argument) {
        String root = Objects.requireNonNull(released).toAbsolutePath().toString();
        return OUR_MODULES.matcher(argument).replaceAll(Matcher.quoteReplacement(root) + "$1");
    }

    /** Runs the command to its end, and gives the wall time of the whole process. */
    public Usage run(List<String> command) throws IOException, InterruptedException {
        Path usageFile = directory.resolve("usage");
        List<String> measured =
                new ArrayList<>(List.of(GNU_TIME.toString(), "-f", "%U %S %M", "-o", usageFile.toString()));
        command.forEach(argument -> measured.add(usesRelease ? inRelease(argument) : argument));
        ProcessBuilder builder = new ProcessBuilder(measured)
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("printed").toFile());

        long start = System.nanoTime();
        Process process = builder.start();
        running = process;
        boolean ended = process.waitFor(timeout.toMillis(), TimeUnit.MILLISECONDS);
        double seconds = (System.nanoTime() - start) / 1e9;

        if (!ended) {
            throw new TrialFailure("still running after " + timeout.toSeconds() + " s");
        }
        if (process.exitValue() != 0) {
            throw new TrialFailure("exit status " + process.exitValue() + ": " + complaint());
        }
        String[] usage = Files.readString(usageFile).strip().split(" ", -1);
        return new Usage(
                seconds,
                Double.parseDouble(usage[0]) + Double.parseDouble(usage[1]),
                Long.parseLong(usage[2]),
                Counts.in(printed()));
    }

    /** The lines that the process wrote to standard output and standard error. */
    public List<String> printed() throws IOException {
        return Files.readAllLines(directory.resolve("printed"), ISO_8859_1);
    }

    /** Passes all that the process said on to the terminal, and picks the line that is likeliest to explain it. */
    private String complaint() throws IOException {
        List<String> printed = printed();
        printed.forEach(System.err::println);
        return printed.stream()
                .filter(line -> line.contains("Exception") || line.contains("Error"))
                .findFirst()
                .orElse(printed.isEmpty() ? "no message" : printed.get(printed.size() - 1));
    }

    /** Whether the benchmark itself ended the process, which is no failure of the contender's. */
    boolean wasStopped() {
        return shuttingDown;
    }

    @Override
    public void close() throws IOException {
        cleanUp();
        if (!shuttingDown) {
            Runtime.getRuntime().removeShutdownHook(onShutdown);
        }
    }

    private void cleanUpOnShutdown() {
        shuttingDown = true;
        try {
            cleanUp();
        } catch (IOException e) {
            System.err.println("Could not delete " + directory + ": " + e);
        }
    }

    private synchronized void cleanUp() throws IOException {
        Process process = running;
        if (process != null && process.isAlive()) {
            // GNU time ends when its child has, and only then does the directory stop changing.
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.onExit().join();
        }
        if (Files.exists(directory)) {
            try (Stream<Path> files = Files.walk(directory)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }
}
