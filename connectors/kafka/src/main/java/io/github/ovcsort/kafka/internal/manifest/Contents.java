package io.github.ovcsort.kafka.internal.manifest;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The files that an export has written.
 *
 * @param total the one file, or the sums of the parts
 * @param parts empty unless the export is split
 * @param deadLetters null if the export takes none
 * @param compression {@code none}, {@code gzip} or {@code zstd}
 */
public record Contents(
        StoredFile total, List<StoredFile> parts, @Nullable StoredFile deadLetters, String compression) {}
