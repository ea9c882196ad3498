package io.github.ovcsort.kafka.internal.publish;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.export.ExportSpec;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import io.github.ovcsort.kafka.internal.manifest.ManifestFormat;
import io.github.ovcsort.kafka.internal.manifest.StoredFile;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Keeps an export from replacing records that it does not have itself. */
final class Overwrites {
    private Overwrites() {}

    /** An increment has none of the records of the exports before it. */
    static void check(Path path, ExportSpec spec) {
        String name = Texts.escape(path.toString());
        Manifest earlier = spec.selection.after();
        if (earlier != null && holdsChainUpTo(earlier, path)) {
            throw new FileException("This increment would replace " + name
                    + ", an export that it goes on from. Give each increment a name of its own.");
        }
        Path dead = spec.deadLetters;
        if (dead != null && (isSame(dead, path) || isSame(dead, Manifest.pathFor(path)))) {
            throw new FileException("The dead letters would replace " + name + " or its manifest. Give "
                    + ExportOption.DEAD_LETTERS + " another name.");
        }
    }

    /** Whether the export at this path is the given one, or one before it in its chain. */
    private static boolean holdsChainUpTo(Manifest earlier, Path path) {
        Manifest old = ManifestFormat.readIfAny(path);
        if (old == null) {
            // Its manifest may have been moved, to serve as the job's state.
            return earlier.stored().stream().anyMatch(file -> {
                Path stored = Manifest.pathOf(file, path);
                boolean sameName = Objects.equals(stored.getFileName(), path.getFileName());
                return sameName && file.count() > 0 && holds(stored, file);
            });
        }
        return (old.equals(earlier) || startsBeforeEndOf(old, earlier))
                && old.filesAt(path).stream().anyMatch(Files::isRegularFile);
    }

    private static boolean startsBeforeEndOf(Manifest one, Manifest other) {
        Map<Integer, Long> ends = new HashMap<>();
        other.partitions().forEach(range -> ends.put(range.partition(), range.end()));
        return one.topicId().equals(other.topicId())
                && one.partitions().stream()
                        .anyMatch(range ->
                                range.start() < Math.min(range.end(), ends.getOrDefault(range.partition(), 0L)));
    }

    private static boolean isSame(Path one, Path other) {
        return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }

    static void checkDeadLetters(Path path, ExportSpec spec) {
        Manifest earlier = spec.selection.after();
        StoredFile before = earlier == null ? null : earlier.additions().deadLetters();
        if (before != null && before.count() > 0 && holds(path, before)) {
            throw new FileException(Texts.escape(path.toString()) + " holds the dead letters of the export of "
                    + ExportOption.AFTER + "," + " and this increment would replace them. Give "
                    + ExportOption.DEAD_LETTERS
                    + " a name for each increment.");
        }
    }

    private static boolean holds(Path path, StoredFile expected) {
        if (!Files.isRegularFile(path) || path.toFile().length() != expected.bytes()) {
            return false;
        }
        try {
            expected.verify(path);
            return true;
        } catch (FileException other) {
            return false;
        }
    }

    /** To be called while the manifest that is to be replaced is still there. */
    static void remarkOnReplacing(Path path, Manifest manifest, ExportSpec spec) {
        Manifest old = ManifestFormat.readIfAny(path);
        if (old == null) {
            return;
        }
        if (manifest.additions().increment()
                && old.topicId().equals(manifest.topicId())
                && !old.partitions().equals(manifest.partitions())) {
            spec.notices.accept("This increment replaces one with other offsets. If a later increment went on from that"
                    + " one, export it again, or the two will share records.");
        }
        remarkOnLeftovers(path, old, manifest, spec);
    }

    /** They are not deleted, since they may be the only copy of days that this export was not asked for. */
    private static void remarkOnLeftovers(Path path, Manifest old, Manifest manifest, ExportSpec spec) {
        Set<Path> replaced = new HashSet<>(manifest.filesAt(path));
        List<Path> left = old.filesAt(path).stream()
                .filter(file -> !replaced.contains(file) && Files.exists(file))
                .toList();
        if (!left.isEmpty()) {
            spec.notices.accept("The export that this one replaces leaves " + Sizes.count(left.size(), "file", "files")
                    + " that the new manifest does not list, such as "
                    + Texts.escape(left.get(0).toString())
                    + ". Delete what is no longer wanted.");
        }
    }
}
