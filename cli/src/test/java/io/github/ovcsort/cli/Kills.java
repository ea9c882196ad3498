package io.github.ovcsort.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.internal.bytes.Sizes;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs the command with {@code --resume} in processes of its own, kills those, and checks what the same call then ends
 * in. The moments are chosen by how far the files have grown, so they do not depend on the machine's speed.
 */
final class Kills {
    enum Moment {
        READING,
        MERGING,
        PUBLISHING
    }

    private static final Pattern RESUMED = Pattern.compile("with (\\d+)% of the input read");

    private final List<String> arguments;
    private final Path kept;
    private final Path outputs;
    private final Path log;
    private final Map<String, String> expected;
    private final long outputBytes;
    private final long runBytes;

    /** @param call the arguments, but for the output */
    Kills(Path directory, String outputName, String... call) throws Exception {
        kept = directory.resolve("kept");
        outputs = Files.createDirectory(directory.resolve("outputs"));
        log = directory.resolve("log");
        arguments = new ArrayList<>(List.of(call));
        arguments.addAll(List.of("-o", outputs.resolve(outputName).toString()));
        finish();
        expected = digestsOfOutputs();
        outputBytes = published().stream()
                .filter(file -> file.getName().equals(outputName))
                .mapToLong(File::length)
                .sum();
        arguments.addAll(List.of("--resume", kept.toString(), "--stats"));
        Matcher spilled = Pattern.compile("spilled ([\\d.]+ \\w+)").matcher(finish());
        assertThat(spilled.find()).isTrue();
        runBytes = Sizes.parse(spilled.group(1));
        assertThat(digestsOfOutputs()).isEqualTo(expected);
    }

    /**
     * Kills until so many kills have hit a running process, and returns how many left which state. Some sorts are killed
     * a second time, after they have resumed.
     */
    Map<String, Integer> atRandom(int kills) throws Exception {
        SplittableRandom random = new SplittableRandom(kills);
        Map<String, Integer> left = new TreeMap<>();
        for (int hits = 0, tries = 0; hits < kills; tries++) {
            assertThat(tries).as("tries at %d kills", kills).isLessThan(10 * kills + 20);
            do {
                deleteOutputs();
                Moment moment = Moment.values()[hits % Moment.values().length];
                if (!kill(moment, random.nextDouble())) {
                    break;
                }
                hits++;
                left.merge(moment + ", " + checkWhatIsLeft(), 1, Integer::sum);
            } while (hits < kills && random.nextInt(3) == 0 && hasCheckpoint());
            assertThat(finish()).doesNotContain("afresh");
            assertThat(digestsOfOutputs()).isEqualTo(expected);
            assertThat(kept).isEmptyDirectory();
        }
        return left;
    }

    /**
     * Kills once this share of the input is on disk, and returns the most that the next call reads a second time, in
     * percent. What had been read is the runs, which must take one merge, and at most a budget more.
     */
    double percentRepeatedAfterKillAt(double share, long budget) throws Exception {
        for (int tries = 1; !kill(Moment.READING, share) || !hasCheckpoint(); tries++) {
            assertThat(tries).as("tries at a kill").isLessThan(10);
        }
        double read = Math.min(100, 100.0 * (Files.size(kept.resolve("ovc-sort.runs")) + budget) / runBytes);
        deleteOutputs();
        Matcher resumed = RESUMED.matcher(finish());
        assertThat(resumed.find()).isTrue();
        assertThat(digestsOfOutputs()).isEqualTo(expected);
        return read - Integer.parseInt(resumed.group(1));
    }

    /** Returns false if the process ended first. */
    private boolean kill(Moment moment, double share) throws Exception {
        List<File> orphans = temporaryFiles();
        Process process = command(arguments).redirectOutput(log.toFile()).start();
        try {
            awaitOrEnd(process, () -> switch (moment) {
                case READING -> kept.resolve("ovc-sort.runs").toFile().length() > share * runBytes;
                case MERGING -> newBytes(orphans) > share * outputBytes;
                case PUBLISHING ->
                    (share < 0.5 && newBytes(orphans) >= outputBytes)
                            || !published().isEmpty();
            });
            if (moment == Moment.PUBLISHING) {
                // Up to 20 ms into the sync of the output, or into the renames and deletions after that.
                LockSupport.parkNanos((long) (20_000 * Math.pow(1000, 2 * share % 1)));
            }
        } finally {
            process.destroyForcibly();
        }
        int status = process.waitFor();
        assertThat(status).as(Files.readString(log)).isIn(0, 128 + 9);
        return status != 0;
    }

    private static void awaitOrEnd(Process process, BooleanSupplier reached) {
        while (process.isAlive() && !reached.getAsBoolean()) {
            LockSupport.parkNanos(300_000);
        }
    }

    private long newBytes(List<File> orphans) {
        return temporaryFiles().stream()
                .filter(file -> !orphans.contains(file))
                .mapToLong(File::length)
                .sum();
    }

    private List<File> temporaryFiles() {
        return filesIn(outputs.toFile()).filter(Kills::isTemporary).toList();
    }

    private List<File> published() {
        return filesIn(outputs.toFile()).filter(file -> !isTemporary(file)).toList();
    }

    private static boolean isTemporary(File file) {
        return file.getName().endsWith(".tmp");
    }

    /** Unlike {@link Files#walk}, this bears files being renamed meanwhile. */
    private static Stream<File> filesIn(File directory) {
        return Stream.of(directory.listFiles()).flatMap(file -> file.isDirectory() ? filesIn(file) : Stream.of(file));
    }

    /** Whatever has been published must be right. */
    private String checkWhatIsLeft() throws Exception {
        Map<String, String> published = digestsOfOutputs();
        published.keySet().removeIf(name -> name.endsWith(".tmp"));
        assertThat(expected.entrySet()).containsAll(published.entrySet());
        return (hasCheckpoint() ? "a checkpoint" : "no checkpoint") + " and " + published.size() + " of "
                + expected.size() + " files";
    }

    private boolean hasCheckpoint() {
        return Files.exists(kept.resolve("ovc-sort.checkpoint"));
    }

    /** The command in a new JVM, with its messages on standard output. */
    static ProcessBuilder command(List<String> arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx128m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(arguments);
        return new ProcessBuilder(command).redirectErrorStream(true);
    }

    /** Runs the call to its end in this process, and returns its messages. */
    private String finish() {
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        Console console =
                new Console(InputStream.nullInputStream(), messages, new PrintStream(messages, true, UTF_8), false);
        int status = Main.run(arguments.toArray(new String[0]), console);
        assertThat(status).as(messages.toString(UTF_8)).isZero();
        return messages.toString(UTF_8);
    }

    private Map<String, String> digestsOfOutputs() throws Exception {
        Map<String, String> digests = new TreeMap<>();
        for (File file : filesIn(outputs.toFile()).toList()) {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(contentOf(file));
            digests.put(file.getPath(), HexFormat.of().formatHex(digest));
        }
        return digests;
    }

    /** A manifest says when its snapshot was taken, which alone differs from call to call. */
    private static byte[] contentOf(File file) throws IOException {
        if (!file.getName().endsWith(".manifest.json")) {
            return Files.readAllBytes(file.toPath());
        }
        return Files.readString(file.toPath())
                .replaceAll("(\"(snapshotTime|time)\": )\\d+", "$1")
                .getBytes(UTF_8);
    }

    private void deleteOutputs() throws IOException {
        // A temporary file is left for the next call to delete.
        for (File file : published()) {
            Files.delete(file.toPath());
        }
    }
}
