package io.github.ovcsort.files.internal.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The temporary files that exist now, so that they can be deleted when the JVM is told to stop. The shutdown hook is
 * registered only while there are some.
 */
final class TemporaryFiles {
    private static final Set<Path> EXISTING = new HashSet<>();
    private static @Nullable Thread hook;

    private TemporaryFiles() {}

    static synchronized FileChannel create(Path path, FileAttribute<?>... attributes) throws IOException {
        if (hook == null) {
            Thread cleaner = new Thread(TemporaryFiles::deleteAll, "ovc-sort-cleanup");
            try {
                Runtime.getRuntime().addShutdownHook(cleaner);
            } catch (IllegalStateException stopping) {
                throw new IOException("the JVM is shutting down", stopping);
            }
            hook = cleaner;
        }
        EXISTING.add(path);
        try {
            return FileChannel.open(path, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), attributes);
        } catch (IOException e) {
            forget(path);
            throw e;
        }
    }

    static void rename(Path path, Path target) throws IOException {
        Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
        forget(path);
    }

    static void delete(Path path) {
        try {
            Files.deleteIfExists(path);
        } catch (IOException ignored) {
            // The failure that led here is the one to report.
        }
        forget(path);
    }

    private static synchronized void forget(Path path) {
        EXISTING.remove(path);
        if (EXISTING.isEmpty() && hook != null) {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException ignored) {
                // The JVM is stopping, and the next create() will find that out.
            }
            hook = null;
        }
    }

    private static synchronized void deleteAll() {
        Set.copyOf(EXISTING).forEach(TemporaryFiles::delete);
    }
}
