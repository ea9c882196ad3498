package io.github.ovcsort.kafka.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.io.AtomicFile;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Where an export goes: a file with its manifest, or a stream. It counts and hashes the bytes as they are stored.
 *
 * <p>Two files cannot be replaced at once. Both are written and synced under temporary names; then the old manifest is
 * deleted, the export is renamed, and last the manifest. A crash can leave an export without a manifest, but never a
 * manifest beside another export.
 */
public final class Target implements AutoCloseable {
    private final String name;
    private final Tally tally;
    private final @Nullable AtomicFile file;
    private final WriteBehind behind = new WriteBehind(this::store);
    private @Nullable Gzip gzip;
    private @Nullable Output manifestFile;
    private @Nullable Path manifestPath;

    private Target(String name, OutputStream stream, @Nullable AtomicFile file) {
        this.name = name;
        this.tally = new Tally(stream);
        this.file = file;
    }

    /** The stream is flushed at the end and left open. */
    public static Target of(OutputStream stream) {
        return new Target("the output", stream, null);
    }

    /** Both files are opened now, so that a wrong path costs no time. What is written directly gets no manifest. */
    public static Target of(Path path) {
        String name = Texts.escape(path.toString());
        try {
            AtomicFile file = AtomicFile.open(path);
            Target target = new Target(name, file, file);
            try {
                target.gzip = name.toLowerCase(Locale.ROOT).endsWith(".gz") ? new Gzip(target.tally) : null;
                if (!file.isDirect()) {
                    target.manifestPath = Manifest.pathFor(path);
                    target.manifestFile = Output.to(target.manifestPath);
                }
                return target;
            } catch (IOException | RuntimeException e) {
                target.close();
                throw e;
            }
        } catch (IOException e) {
            throw IoErrors.writing(name, e);
        }
    }

    /** Takes a chunk, and returns one that is free. The caller's own stream is written on the caller's thread. */
    ByteSink write(ByteSink chunk) {
        if (file != null) {
            return behind.swap(chunk);
        }
        store(chunk);
        return chunk;
    }

    private void store(ByteSink bytes) {
        attempt(() -> (gzip != null ? gzip : tally).write(bytes.array(), 0, bytes.size()));
    }

    /** Ends the data and waits for the disk. The old files are still as they were. */
    void finish() {
        behind.await();
        attempt(() -> {
            if (gzip != null) {
                gzip.finish();
            }
            tally.flush();
            if (file != null) {
                file.sync();
            }
        });
    }

    boolean isGzipped() {
        return gzip != null;
    }

    Tally tally() {
        return tally;
    }

    void publish(Manifest manifest) {
        if (manifestFile != null) {
            byte[] json = ManifestFormat.write(manifest).getBytes(UTF_8);
            manifestFile.write(json, 0, json.length);
            manifestFile.finish();
            withdraw(requireNonNull(manifestPath));
        }
        if (file != null) {
            attempt(file::publish);
        }
        if (manifestFile != null) {
            manifestFile.publish();
        }
    }

    private static void withdraw(Path manifest) {
        if (!Files.isRegularFile(manifest)) {
            return;
        }
        Path old;
        try {
            old = manifest.toRealPath();
            Files.delete(old);
        } catch (IOException e) {
            throw IoErrors.writing(Texts.escape(manifest.toString()), e);
        }
        try (FileChannel directory = FileChannel.open(old.resolveSibling("."), StandardOpenOption.READ)) {
            // Or the disk might keep the rename that follows, and lose the deletion.
            directory.force(true);
        } catch (IOException ignored) {
            // Some systems cannot sync a directory.
        }
    }

    private void attempt(Step step) {
        try {
            step.run();
        } catch (IOException e) {
            throw IoErrors.writing(name, e);
        }
    }

    @Override
    public void close() {
        behind.close();
        if (gzip != null) {
            gzip.abandon();
        }
        if (manifestFile != null) {
            manifestFile.close();
        }
        if (file != null) {
            file.close();
        }
    }

    @FunctionalInterface
    private interface Step {
        void run() throws IOException;
    }

    private static final class Gzip extends GZIPOutputStream {
        Gzip(Tally tally) throws IOException {
            super(tally, 64 * Sizes.KIB);
        }

        /** Frees the native memory, and writes no trailer. */
        void abandon() {
            def.end();
        }
    }
}
