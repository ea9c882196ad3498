package io.github.ovcsort.kafka.internal.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.AtomicFile;
import io.github.ovcsort.files.internal.io.Compression;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.manifest.Contents;
import io.github.ovcsort.kafka.internal.manifest.Coverage;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import io.github.ovcsort.kafka.internal.manifest.ManifestNames;
import io.github.ovcsort.kafka.internal.manifest.ManifestWriter;
import io.github.ovcsort.kafka.internal.manifest.StoredFile;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.record.RecordBuffer;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where an export goes: a stream, or its files, those of its dead letters and its manifest.
 *
 * <p>Several files cannot be replaced at once. All are written and synced under temporary names; then the old manifest
 * is deleted, the others are renamed, and last the manifest. A crash can leave files without a manifest, but never a
 * manifest beside another export. All this, and the last look at the exports beside it, happens under a {@link
 * DirectoryLock}.
 */
public final class Target implements AutoCloseable {
    /** Each stays open until all are published, since a temporary file is known from an orphan by its lock. */
    static final int MOST_FILES = 10_000;

    private final Destination destination;
    private final Function<Output, ExportFile.Encoder> format;
    private final @Nullable Periods periods;
    private final List<ExportFile> files = new ArrayList<>();
    private final List<StoredFile> finished = new ArrayList<>();

    /** Those that this export has made, the innermost first. They go again unless it is published. */
    private final Deque<Path> newDirectories = new ArrayDeque<>();

    private @Nullable Path path;
    private @Nullable ExportDirectory directoryAtStart;
    private @Nullable ExportFile deadLetters;
    private @Nullable Output manifestFile;
    private long period = Periods.NONE;

    /** One of the methods {@code open} comes next, so that a wrong path costs no time. */
    public Target(Destination destination, Function<Output, ExportFile.Encoder> format) {
        this.destination = destination;
        this.format = format;
        this.periods = destination.periods();
    }

    /** The stream is flushed at the end and left open. */
    public void open(OutputStream stream) {
        if (periods != null) {
            throw new OptionException(ExportOption.PARTITION_BY + " writes several files. Pass "
                    + OptionName.OUTPUT.with("DIR/FILE") + ".");
        }
        files.add(new ExportFile("", digest -> Output.to(stream, digest), format));
        openDeadLetters();
    }

    /** What is written directly gets no manifest. */
    public void open(Path path, ExportDirectory directory) {
        this.path = path;
        if (periods == null) {
            files.add(newFile("", path, format));
        } else if (Files.exists(path) && !Files.isRegularFile(path)) {
            throw new FileException(ExportOption.PARTITION_BY + " needs " + OptionName.OUTPUT.with("DIR/FILE")
                    + ", to write each DIR/dt=.../FILE, but " + Texts.escape(path.toString())
                    + " is a directory or a device. Add a file's name to it.");
        } else {
            createParentOf(path);
        }
        if (periods != null || !files.get(0).output.isDirect()) {
            directory.checkNames();
            directoryAtStart = directory;
            manifestFile = Output.to(ManifestNames.pathFor(path), destination.notices());
        }
        openDeadLetters();
    }

    private void openDeadLetters() {
        Path file = destination.deadLetters();
        if (file != null) {
            ExportDirectory.checkDeadLetters(file, Stream.ofNullable(destination.after()));
            deadLetters = newFile("", file, ExportFile.Encoder::ofLines);
        }
    }

    /** Fails before any reading if an export of these records could not be published. */
    public void checkFit(Coverage planned) {
        if (directoryAtStart != null) {
            directoryAtStart.check(planned);
        }
    }

    public void requireResumable() {
        files.forEach(file -> file.output.requireResumable());
        if (deadLetters != null && deadLetters.output.isDirect()) {
            throw new OptionException(OptionName.RESUME + " needs a file for " + ExportOption.DEAD_LETTERS
                    + ", since what has gone to a pipe" + " or a device cannot be taken back. Name a file, or leave "
                    + OptionName.RESUME + " out.");
        }
    }

    private ExportFile newFile(String name, Path file, Function<Output, ExportFile.Encoder> encoder) {
        return new ExportFile(
                name, digest -> Output.to(file, digest, destination.threads(), true, destination.notices()), encoder);
    }

    private void createParentOf(Path file) {
        Path directory = file.toAbsolutePath().getParent();
        if (directory != null && !Files.isDirectory(directory)) {
            createParentOf(directory);
            try {
                newDirectories.push(Files.createDirectories(directory));
            } catch (IOException e) {
                throw IoErrors.writing(Texts.escape(directory.toString()), e);
            }
        }
    }

    public void writeDeadLetters(RecordBuffer records) {
        requireNonNull(deadLetters).write(records);
    }

    /** Periods come in ascending order, so one file at a time is being written. */
    public void write(long recordsPeriod, RecordBuffer records) {
        if (periods != null && (files.isEmpty() || recordsPeriod != period)) {
            period = recordsPeriod;
            startPart(periods.directoryOf(period), requireNonNull(path));
        }
        files.get(files.size() - 1).write(records);
    }

    private void startPart(String directory, Path path) {
        if (files.size() == MOST_FILES) {
            throw new FileException(ExportOption.PARTITION_BY + " would write over " + Sizes.count(MOST_FILES)
                    + " files, from "
                    + Texts.escape(finished.get(0).path())
                    + " on. Split by day, or export less at a time, with " + ExportOption.FROM + " and "
                    + ExportOption.TO + ".");
        }
        finishLast();
        String name = directory + "/" + path.getFileName();
        createParentOf(path.resolveSibling(name));
        files.add(newFile(name, path.resolveSibling(name), format));
    }

    private void finishLast() {
        if (!files.isEmpty()) {
            finished.add(files.get(files.size() - 1).finish());
        }
    }

    /** Waits until the disk has all files. Nothing has been replaced yet. */
    public Contents finish() {
        finishLast();
        Compression compression = destination.arrangement().isParquet()
                ? Compression.ZSTD
                : files.isEmpty() ? Compression.NONE : files.get(0).output.compression();
        return new Contents(
                periods == null ? finished.get(0) : StoredFile.totalOf(finished),
                periods == null ? List.of() : List.copyOf(finished),
                deadLetters == null ? null : deadLetters.finish(),
                compression.name().toLowerCase(Locale.ROOT));
    }

    /** To be called after {@link #finish}. It waits for any other export that is publishing in the same directory. */
    public void publish(Manifest manifest, Runnable checkCancelled) {
        if (manifestFile == null || path == null) {
            publishFiles();
            return;
        }
        byte[] json = ManifestWriter.toJson(manifest).getBytes(UTF_8);
        manifestFile.write(json, 0, json.length);
        manifestFile.finish();
        DirectoryLock lock = DirectoryLock.beside(path, checkCancelled);
        try (lock) {
            ExportDirectory directory = new ExportDirectory(path, destination);
            directory.check(manifest.coverage());
            List<Path> outdated = directory.outdatedBy(manifest);
            ManifestNames.pathsFor(path).forEach(Target::delete);
            outdated.forEach(Target::delete);
            publishFiles();
            manifestFile.publish();
        }
        newDirectories.clear();
    }

    private static void delete(Path file) {
        try {
            AtomicFile.delete(file);
        } catch (IOException e) {
            throw IoErrors.writing(Texts.escape(file.toString()), e);
        }
    }

    private void publishFiles() {
        if (deadLetters != null) {
            deadLetters.output.publish();
        }
        files.forEach(file -> file.output.publish());
    }

    @Override
    public void close() {
        files.forEach(ExportFile::close);
        if (deadLetters != null) {
            deadLetters.close();
        }
        if (manifestFile != null) {
            manifestFile.close();
        }
        for (Path directory : newDirectories) {
            try {
                Files.delete(directory);
            } catch (IOException ignored) {
                // Another export has put a file there since.
            }
        }
    }
}
