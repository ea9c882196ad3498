package io.github.ovcsort.docs;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** The project's own files. */
final class Repository {
    static final Path ROOT =
            Path.of(System.getProperty("repository", "../..")).toAbsolutePath().normalize();

    private Repository() {}

    /** Every file whose name ends so, outside hidden directories and the build's output. */
    static Stream<Path> files(String suffix) {
        return filesIn(ROOT.toFile())
                .filter(file -> file.toString().endsWith(suffix))
                .sorted();
    }

    private static Stream<Path> filesIn(File directory) {
        return Stream.of(Objects.requireNonNull(directory.listFiles()))
                .filter(file ->
                        !file.getName().startsWith(".") && !file.getName().equals("target"))
                .flatMap(file -> file.isDirectory() ? filesIn(file) : Stream.of(file.toPath()));
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
