package io.github.ovcsort.internal.spill;

import io.github.ovcsort.error.SpillException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a sort spills. Asking for compression without the LZ4 library fails here, not later at the first spill.
 *
 * @param directories used in turn; none means the temporary directory
 * @param maxBytes the most that the files may take together; {@link Long#MAX_VALUE} for no limit
 * @param quota a further limit, shared with other sorts
 */
public record SpillSettings(
        List<Path> directories,
        long maxBytes,
        @Nullable Quota quota,
        boolean compressed,
        boolean encrypted,
        Storage storage) {

    public SpillSettings {
        directories = List.copyOf(directories);
        if (compressed) {
            requireLz4();
        }
    }

    /** Settings with no quota. */
    public SpillSettings(
            List<Path> directories, long maxBytes, boolean compressed, boolean encrypted, Storage storage) {
        this(directories, maxBytes, null, compressed, encrypted, storage);
    }

    /** The same, but in one directory and on another storage. */
    SpillSettings in(Path directory, Storage other) {
        return new SpillSettings(List.of(directory), maxBytes, quota, compressed, encrypted, other);
    }

    /** The same, but all the stores that get the result keep to {@link #maxBytes} together. */
    public SpillSettings shared() {
        return new SpillSettings(directories, maxBytes, new Quota(maxBytes, quota), compressed, encrypted, storage);
    }

    private static void requireLz4() {
        try {
            Class.forName("net.jpountz.lz4.LZ4Factory", false, SpillSettings.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            // Nothing resolves an optional module, even if it is on the module path.
            String module = SpillSettings.class.getModule().isNamed() ? " and \"requires org.lz4.java;\"" : "";
            throw new SpillException(
                    "Compressed spilling needs the LZ4 library, which is missing. Add the dependency"
                            + " at.yawk.lz4:lz4-java" + module + ", or set compressed to false.",
                    e);
        }
    }
}
