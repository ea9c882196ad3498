package io.github.ovcsort.kafka.internal.publish;

import io.github.ovcsort.kafka.internal.manifest.Arrangement;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Target} must know of an export.
 *
 * @param periods null unless the export is split
 * @param after the export that this one goes on from
 * @param threads how many may pack and write a file
 */
public record Destination(
        Arrangement arrangement,
        @Nullable Periods periods,
        @Nullable Path deadLetters,
        @Nullable Manifest after,
        int threads,
        Consumer<String> notices) {}
