package io.github.ovcsort.kafka.internal.manifest;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an export holds. It has no address and no absolute path, so it stays true wherever the export is copied.
 *
 * @param version that of the file that it was read from
 * @param columns the columns of the chain up to this export, as one line of JSON. Null if there are none, and before
 *     version 3.
 */
public record Manifest(
        int version,
        Coverage coverage,
        Arrangement arrangement,
        Contents contents,
        @Nullable String columns) {
    /** The version that is written. All earlier ones are read. */
    public static final int VERSION = 3;

    /** The files that hold the records of an export to this path. */
    public List<Path> filesAt(Path export) {
        return stored().stream().map(file -> file.pathAt(export)).toList();
    }

    /** Fails unless the files are those that this manifest describes. */
    public void verify(Path export) {
        stored().forEach(file -> file.verify(file.pathAt(export)));
    }

    public long count() {
        return contents.total().count();
    }

    public long deadLetterCount() {
        StoredFile dead = contents.deadLetters();
        return dead == null ? 0 : dead.count();
    }

    public List<StoredFile> stored() {
        return arrangement.isSplit() ? contents.parts() : List.of(contents.total());
    }
}
