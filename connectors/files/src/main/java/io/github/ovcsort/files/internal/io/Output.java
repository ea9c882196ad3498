package io.github.ovcsort.files.internal.io;

import io.github.ovcsort.internal.bytes.Texts;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Where rows go: an {@link AtomicFile}, gzipped if its name says so, or the caller's stream. It does not buffer. */
public final class Output implements AutoCloseable {
    private final String name;
    private final OutputStream stream;
    private final @Nullable AtomicFile file;

    private Output(String name, OutputStream stream, @Nullable AtomicFile file) {
        this.name = name;
        this.stream = stream;
        this.file = file;
    }

    public static Output to(Path path) {
        String name = Texts.escape(path.toString());
        AtomicFile file = null;
        try {
            file = AtomicFile.open(path);
            return new Output(name, name.toLowerCase(Locale.ROOT).endsWith(".gz") ? new Gzip(file) : file, file);
        } catch (IOException e) {
            if (file != null) {
                file.close();
            }
            throw IoErrors.writing(name, e);
        }
    }

    /** The stream is flushed at the end and left open. */
    public static Output to(OutputStream stream) {
        return new Output("the output", stream, null);
    }

    public void write(byte[] bytes, int from, int length) {
        try {
            stream.write(bytes, from, length);
        } catch (IOException e) {
            throw IoErrors.writing(name, e);
        }
    }

    /** Ends the data and waits for the disk. The target is still as it was. */
    public void finish() {
        try {
            if (file != null && stream instanceof Gzip gzip) {
                gzip.finish();
            }
            stream.flush();
            if (file != null) {
                file.sync();
            }
        } catch (IOException e) {
            throw IoErrors.writing(name, e);
        }
    }

    /** Replaces the target, after {@link #finish}. */
    public void publish() {
        try {
            if (file != null) {
                file.publish();
            }
        } catch (IOException e) {
            throw IoErrors.writing(name, e);
        }
    }

    @Override
    public void close() {
        if (file != null) {
            file.close();
            if (stream instanceof Gzip gzip) {
                gzip.release();
            }
        }
    }

    /** Can be abandoned without a trailer, so that the reader of a pipe sees that the data is cut short. */
    private static final class Gzip extends GZIPOutputStream {
        Gzip(OutputStream target) throws IOException {
            super(target, 64 * 1024);
        }

        void release() {
            def.end();
        }
    }
}
