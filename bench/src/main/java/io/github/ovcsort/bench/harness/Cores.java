package io.github.ovcsort.bench.harness;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Confines a command to some of the cores. */
public final class Cores {
    private static final String ALLOWED = "Cpus_allowed_list:";

    private Cores() {}

    /** Runs the command on the first {@code count} of the cores that this process may use. */
    public static Command only(int count, Command command) {
        return scratch -> {
            List<String> cores =
                    allowed().limit(count).mapToObj(Integer::toString).toList();
            if (cores.size() < count) {
                throw new TrialFailure("it needs " + count + " cores, and the machine has " + cores.size());
            }
            List<String> line = new ArrayList<>(List.of("taskset", "-c", String.join(",", cores)));
            line.addAll(command.in(scratch));
            return line;
        };
    }

    /** The kernel lists them as in {@code 0-3,8}. */
    private static IntStream allowed() throws IOException {
        String list = Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith(ALLOWED))
                .map(line -> line.substring(ALLOWED.length()).strip())
                .collect(joining());
        return Stream.of(list.split(",", -1))
                .map(range -> range.split("-", -1))
                .flatMapToInt(ends ->
                        IntStream.rangeClosed(Integer.parseInt(ends[0]), Integer.parseInt(ends[ends.length - 1])));
    }
}
