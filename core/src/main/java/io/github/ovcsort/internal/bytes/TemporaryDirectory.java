package io.github.ovcsort.internal.bytes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;

/** Chooses where to spill if the user has not said. */
public final class TemporaryDirectory {
    private static final Path FOR_LARGE_FILES = Path.of("/var/tmp");

    private TemporaryDirectory() {}

    /** The system's temporary directory, unless that takes RAM and a real disk is at hand. This asks the file system. */
    public static Path onDisk(Path usual) {
        return onDisk(usual, FOR_LARGE_FILES);
    }

    static Path onDisk(Path usual, Path other) {
        return isInRam(usual) && Files.isDirectory(other) && Files.isWritable(other) && !isInRam(other) ? other : usual;
    }

    private static boolean isInRam(Path directory) {
        try {
            return Set.of("tmpfs", "ramfs")
                    .contains(Files.getFileStore(directory).type());
        } catch (IOException missing) {
            // It will be created, on the file system of its parent.
            Path parent = directory.toAbsolutePath().getParent();
            return parent != null && Files.notExists(directory) && isInRam(parent);
        }
    }
}
