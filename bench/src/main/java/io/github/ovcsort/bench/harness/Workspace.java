package io.github.ovcsort.bench.harness;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The data directory, the size that shapes are scaled to, and the time that one trial may take.
 *
 * @param released a packaged checkout of an earlier release, if that is to be a contender
 */
public record Workspace(
        Path directory,
        int records,
        Duration timeout,
        @Nullable Path released) {
    public Workspace(Path directory, int records, Duration timeout) {
        this(directory, records, timeout, null);
    }

    /** Writes the contents of a generated file. */
    @FunctionalInterface
    public interface Generator {
        void writeTo(OutputStream out) throws IOException;
    }

    /** The file of this name in the data directory, which is generated unless an earlier run completed it. */
    public Path generated(String name, Generator generator) throws IOException {
        Path file = directory.resolve(name);
        if (Files.exists(file)) {
            return file;
        }
        System.err.println("Generating " + file);
        Files.createDirectories(file.getParent());
        Path partial = directory.resolve(name + ".partial");
        try (FileOutputStream out = new FileOutputStream(partial.toFile())) {
            OutputStream buffered = new BufferedOutputStream(out, 1 << 18);
            generator.writeTo(buffered);
            buffered.flush();
            // Otherwise the kernel writes it out while the first contender is on the clock.
            out.getFD().sync();
        }
        return Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }
}
