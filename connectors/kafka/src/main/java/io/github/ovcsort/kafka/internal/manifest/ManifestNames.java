package io.github.ovcsort.kafka.internal.manifest;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The names of manifests. That of an export to {@code OUT} is {@code OUT.manifest.json}. Beside Parquet it starts with
 * {@code _}, since Spark and Hive take every other file for data. Version 2 stored it without that.
 */
public final class ManifestNames {
    public static final String SUFFIX = ".manifest.json";
    private static final String HIDDEN = "_";

    private ManifestNames() {}

    public static boolean isParquet(Path export) {
        return export.toString().toLowerCase(Locale.ROOT).endsWith(".parquet");
    }

    /** Where the manifest of an export is written. */
    public static Path pathFor(Path export) {
        return isParquet(export) ? export.resolveSibling(HIDDEN + export.getFileName() + SUFFIX) : plainPathFor(export);
    }

    /** Every path at which a release has stored the manifest of this export, today's first. */
    public static List<Path> pathsFor(Path export) {
        return Stream.of(pathFor(export), plainPathFor(export)).distinct().toList();
    }

    private static Path plainPathFor(Path export) {
        return export.resolveSibling(export.getFileName() + SUFFIX);
    }

    /** The export that a manifest is named after. Its name must end in {@link #SUFFIX}. */
    public static Path exportOf(Path manifest) {
        String name = String.valueOf(manifest.getFileName());
        Path export = manifest.resolveSibling(name.substring(0, name.length() - SUFFIX.length()));
        return isParquet(export) && name.startsWith(HIDDEN)
                ? manifest.resolveSibling(name.substring(HIDDEN.length(), name.length() - SUFFIX.length()))
                : export;
    }

    /** The given path, unless nothing is there and the same export's manifest is stored under its other name. */
    static Path find(Path manifest) {
        if (Files.exists(manifest) || !manifest.toString().endsWith(SUFFIX)) {
            return manifest;
        }
        return pathsFor(exportOf(manifest)).stream()
                .filter(Files::exists)
                .findFirst()
                .orElse(manifest);
    }
}
