package io.github.ovcsort.kafka.internal.publish;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.manifest.Arrangement;
import io.github.ovcsort.kafka.internal.manifest.Coverage;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import io.github.ovcsort.kafka.internal.manifest.ManifestNames;
import io.github.ovcsort.kafka.internal.manifest.ManifestReader;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The exports that lie in a directory, as their manifests tell, seen from one that is to go there. Readers take a chain's
 * files together, so the new one must neither repeat their records nor take any away.
 */
public final class ExportDirectory {
    /** An export, by the path that it was written to. */
    private record Stored(Path path, Manifest manifest) {
        Coverage coverage() {
            return manifest.coverage();
        }

        /** Its files may have been moved on, and its manifest kept as the job's state. */
        boolean hasFiles() {
            return manifest.filesAt(path).stream().anyMatch(Files::isRegularFile);
        }

        /** A copy of a split export's manifest, under another name, still lists the first one's files. */
        boolean isCopy() {
            return manifest.filesAt(path).stream()
                    .anyMatch(file -> !Objects.equals(file.getFileName(), path.getFileName()));
        }
    }

    private final Path path;
    private final Destination destination;

    /** The export that the new one would replace. */
    private final @Nullable Stored replaced;

    /** The others of the same file format. No reader takes lines and Parquet together. */
    private final List<Stored> neighbours;

    /** Reads the manifests beside {@code path}. */
    public ExportDirectory(Path path, Destination destination) {
        this.path = path;
        this.destination = destination;
        this.replaced = ManifestNames.pathsFor(path).stream()
                .flatMap(file -> Stream.ofNullable(ManifestReader.readIfAny(file)))
                .map(manifest -> new Stored(path, manifest))
                .findFirst()
                .orElse(null);
        this.neighbours = manifestsBeside(path).stream()
                .flatMap(file -> Stream.ofNullable(ManifestReader.readIfAny(file))
                        .map(manifest -> new Stored(ManifestNames.exportOf(file), manifest)))
                .filter(other -> !other.path().equals(path) && !other.isCopy())
                .filter(other -> other.manifest().arrangement().isParquet()
                        == destination.arrangement().isParquet())
                .toList();
    }

    private static List<Path> manifestsBeside(Path path) {
        List<Path> found = new ArrayList<>();
        Path directory = path.toAbsolutePath().resolveSibling(".");
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "?*" + ManifestNames.SUFFIX)) {
            files.forEach(file -> found.add(path.resolveSibling(file.getFileName())));
        } catch (IOException | DirectoryIteratorException ignored) {
            // One that is missing is made or reported later, and one that cannot be listed may still take files.
        }
        Collections.sort(found);
        return found;
    }

    /**
     * The increment at the path, if this is a repeat of it that must not change it: today's ends are later than those that
     * the next one may have gone on from. Null if the export is to be made.
     */
    public @Nullable Manifest finishedIncrement(String topic, @Nullable Long from, @Nullable Long to) {
        Manifest after = destination.after();
        if (replaced == null || after == null) {
            return null;
        }
        // Only a chain that keeps to one directory shows whether an increment is its last.
        boolean isLast = successor() == null
                && neighbours.stream().anyMatch(other -> other.manifest().equals(after));
        if (isLast) {
            return null;
        }
        Manifest old = replaced.manifest();
        Coverage coverage = old.coverage();
        boolean isRepeat = coverage.follows(after.coverage())
                && !old.equals(after)
                && coverage.topic().equals(topic)
                && Objects.equals(coverage.from(), from)
                && Objects.equals(coverage.to(), to)
                && old.arrangement().equals(destination.arrangement());
        return isRepeat && old.stored().stream().allMatch(file -> file.isAt(file.pathAt(path))) ? old : null;
    }

    /** The increment that goes on from the export at the path. */
    private @Nullable Stored successor() {
        Stored old = replaced;
        return old == null
                ? null
                : neighbours.stream()
                        .filter(other -> other.coverage().follows(old.coverage()))
                        .filter(other -> !other.manifest().equals(old.manifest()))
                        .findFirst()
                        .orElse(null);
    }

    /** Fails if an export to the path would replace files that it depends on, whatever records it turns out to have. */
    void checkNames() {
        Manifest after = destination.after();
        if (after != null && holdsChainUpTo(after)) {
            throw new FileException("This increment would replace " + nameOf(path)
                    + ", an export that it goes on from. Give each increment a name of its own.");
        }
        Path dead = destination.deadLetters();
        if (dead != null
                && (isSame(dead, path) || ManifestNames.pathsFor(path).stream().anyMatch(file -> isSame(dead, file)))) {
            throw new FileException("The dead letters would replace " + nameOf(path) + " or its manifest. Give "
                    + ExportOption.DEAD_LETTERS + " another name.");
        }
        if (dead != null) {
            checkHiddenBesideParquet(dead);
        }
        if (dead != null && after != null) {
            checkDeadLetters(dead, neighbours.stream().map(Stored::manifest));
        }
    }

    /** Whether the export at the path is the given one, or one before it in its chain. */
    private boolean holdsChainUpTo(Manifest earlier) {
        if (replaced == null) {
            // Its manifest may have been moved, to serve as the job's state.
            return earlier.stored().stream().anyMatch(file -> {
                Path stored = file.pathAt(path);
                return Objects.equals(stored.getFileName(), path.getFileName())
                        && file.count() > 0
                        && file.isAt(stored);
            });
        }
        return (replaced.manifest().equals(earlier) || replaced.coverage().startsBeforeEndOf(earlier.coverage()))
                && replaced.hasFiles();
    }

    /** Spark and Hive read every file of a table's directory as Parquet, unless some part of its path is hidden. */
    private void checkHiddenBesideParquet(Path dead) {
        Path directory = path.toAbsolutePath().resolveSibling(".").normalize();
        Path file = dead.toAbsolutePath().normalize();
        if (!destination.arrangement().isParquet() || !file.startsWith(directory)) {
            return;
        }
        for (Path part : directory.relativize(file)) {
            if (part.toString().startsWith("_") || part.toString().startsWith(".")) {
                return;
            }
        }
        String advice = "Spark takes every file in a directory of Parquet for data, and so would fail on "
                + nameOf(dead) + ". Name it " + nameOf(dead.resolveSibling("_" + dead.getFileName()))
                + ", or put it elsewhere.";
        if (destination.arrangement().isSplit()) {
            throw new FileException(advice);
        }
        if (destination.after() != null) {
            destination.notices().accept(advice);
        }
    }

    /** Fails if the file holds the dead letters of one of those exports, which are the only copy of their records. */
    static void checkDeadLetters(Path file, Stream<Manifest> earlier) {
        if (earlier.flatMap(manifest -> Stream.ofNullable(manifest.contents().deadLetters()))
                .anyMatch(dead -> dead.count() > 0 && dead.isAt(file))) {
            throw new FileException(nameOf(file) + " holds the dead letters of an earlier export of the chain, and this"
                    + " one would replace them. Give " + ExportOption.DEAD_LETTERS + " a name for each increment.");
        }
    }

    /** Fails unless an export of these records fits in. */
    void check(Coverage coverage) {
        if (replaced != null) {
            checkReplacing(replaced, coverage);
        }
        // Whole exports to single files are read one by one, so any number may share a directory.
        boolean isChain = coverage.increment()
                || neighbours.stream()
                        .anyMatch(other ->
                                other.coverage().increment() && other.coverage().overlaps(coverage));
        for (Stored other : neighbours) {
            boolean sharesPeriods = destination.arrangement().isSplit()
                    && other.manifest().arrangement().isSplit();
            boolean replacesLink = replaced != null && replaced.coverage().follows(other.coverage());
            if ((isChain || sharesPeriods || replacesLink) && other.coverage().overlaps(coverage) && other.hasFiles()) {
                throw new FileException("This export and " + nameOf(other.path())
                        + " would have records in common, and a reader of the directory would get them twice. "
                        + adviceOn(coverage));
            }
        }
    }

    private void checkReplacing(Stored old, Coverage coverage) {
        Stored successor = successor();
        if (successor != null && (old.hasFiles() || old.manifest().count() == 0)) {
            throw new FileException(nameOf(successor.path()) + " goes on from the ends of " + nameOf(path)
                    + ", so replacing that would repeat or lose records. " + adviceOn(coverage));
        }
        if (coverage.isOlderThan(old.coverage()) && coverage.endsBefore(old.coverage())) {
            throw new FileException("A later snapshot has been published as " + nameOf(path)
                    + " since this export began, and replacing it would lose records. Keep that one, and delete any"
                    + " ovc-sort.checkpoint of this one.");
        }
    }

    private String adviceOn(Coverage coverage) {
        Stored last = neighbours.stream()
                .filter(other -> other.coverage().topicId().equals(coverage.topicId()))
                .reduce((one, other) -> one.coverage().endsBefore(other.coverage()) ? other : one)
                .orElseThrow();
        return "To go on, pass " + ExportOption.AFTER + " the manifest of " + nameOf(last.path())
                + ", and choose a new name. To start a new chain, export to another directory.";
    }

    /**
     * The files of the replaced export that must go with it, though the new one has none of their names. Others stay, as
     * they may be the only copy of days that the new export was not asked for or that the topic has lost.
     */
    List<Path> outdatedBy(Manifest manifest) {
        if (replaced == null) {
            return List.of();
        }
        Set<Path> written = new HashSet<>(manifest.filesAt(path));
        List<Path> left = replaced.isCopy()
                ? List.of()
                : replaced.manifest().filesAt(path).stream()
                        .filter(file -> !written.contains(file) && Files.isRegularFile(file))
                        .toList();
        if (left.isEmpty() || manifest.coverage().contains(replaced.coverage())) {
            return left;
        }
        String files = Sizes.count(left.size(), "file", "files") + " of the export that this one replaces, such as "
                + nameOf(left.get(0));
        Arrangement arrangement = manifest.arrangement();
        if (manifest.coverage().overlaps(replaced.coverage())
                && (arrangement.latestPerKey()
                        || !arrangement.isSplitLike(replaced.manifest().arrangement()))) {
            throw new FileException(files + ", would stay beside it. They may hold the only copy of some records, and"
                    + " repeated or outdated ones too. Move them away, or export to another directory.");
        }
        destination.notices().accept("Kept " + files + ". Their records are not in this one, or in its manifest.");
        return List.of();
    }

    private static boolean isSame(Path one, Path other) {
        return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }

    private static String nameOf(Path file) {
        return Texts.escape(file.toString());
    }
}
