package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** What the tests ask of the file system. */
final class Disk {
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private Disk() {}

    static List<String> namesIn(Path directory) {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether this process holds a file in the directory open. Always false where there is no {@code /proc}. */
    static boolean holdsOpen(Path directory) {
        Path descriptors = Path.of("/proc/self/fd");
        return Files.isDirectory(descriptors)
                && namesIn(descriptors).stream().anyMatch(name -> linksInto(descriptors.resolve(name), directory));
    }

    private static boolean linksInto(Path link, Path directory) {
        try {
            return Files.readSymbolicLink(link).startsWith(directory);
        } catch (IOException closed) {
            return false;
        }
    }

    static void await(BooleanSupplier condition) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime()).as("time left to wait").isPositive();
            Thread.sleep(5);
        }
    }

    static Path fifo(Path path) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("mkfifo", path.toString()).start().waitFor())
                .isZero();
        return path;
    }
}
