package io.github.ovcsort.kafka.internal.publish;

import io.github.ovcsort.files.internal.io.Digest;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.kafka.internal.manifest.StoredFile;
import io.github.ovcsort.kafka.internal.record.RecordBuffer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One file or stream of an export, and what the manifest is to say of it. */
public final class ExportFile implements AutoCloseable {
    /** Writes the records of one file. */
    public interface Encoder {
        void write(RecordBuffer records);

        default void finish() {}

        /** For records that are lines already. */
        static Encoder ofLines(Output output) {
            return lines -> output.swap(lines.bytes);
        }
    }

    final Output output;

    private final String name;
    private final Digest digest = new Digest();
    private final Function<Output, Encoder> format;

    /** Made for the first record, when the schemas are known. */
    private @Nullable Encoder encoder;

    private long count;

    /** @param name its path from the manifest's directory */
    public ExportFile(String name, Function<Digest, Output> open, Function<Output, Encoder> format) {
        this.name = name;
        this.format = format;
        this.output = open.apply(digest);
    }

    public void write(RecordBuffer records) {
        encoder().write(records);
        count += records.count;
    }

    private Encoder encoder() {
        if (encoder == null) {
            encoder = format.apply(output);
        }
        return encoder;
    }

    /** Waits for the disk, and lets go of all buffers. */
    public StoredFile finish() {
        encoder().finish();
        encoder = null;
        output.finish();
        return new StoredFile(name, count, digest.bytes(), digest.sha256());
    }

    @Override
    public void close() {
        output.close();
    }
}
