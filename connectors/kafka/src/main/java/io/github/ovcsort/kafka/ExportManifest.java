package io.github.ovcsort.kafka;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import io.github.ovcsort.kafka.internal.manifest.ManifestNames;
import io.github.ovcsort.kafka.internal.manifest.ManifestReader;
import io.github.ovcsort.kafka.internal.manifest.ManifestWriter;
import io.github.ovcsort.kafka.internal.manifest.PartitionRange;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an export holds, as stored beside it in {@code NAME.manifest.json}. It is immutable, and equal by its contents,
 * which include the time of the snapshot.
 * Later releases read every earlier format.
 */
public final class ExportManifest {
    /** The offsets that were read in a partition. Not every offset is a record. */
    public static final class OffsetRange {
        private final PartitionRange range;

        private OffsetRange(PartitionRange range) {
            this.range = range;
        }

        /** The partition's number. */
        public int partition() {
            return range.partition();
        }

        /** The first offset. */
        public long start() {
            return range.start();
        }

        /** The offset after the last, from which a consumer gets the records that have come since. */
        public long end() {
            return range.end();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof OffsetRange that
                    && partition() == that.partition()
                    && start() == that.start()
                    && end() == that.end();
        }

        @Override
        public int hashCode() {
            return Objects.hash(partition(), start(), end());
        }

        @Override
        public String toString() {
            return "OffsetRange[partition=" + partition() + ", start=" + start() + ", end=" + end() + "]";
        }
    }

    final Manifest manifest;

    ExportManifest(Manifest manifest) {
        this.manifest = manifest;
    }

    /** The path of an export's manifest. Beside Parquet its name starts with {@code _}, which Spark and Hive pass over. */
    public static Path pathFor(Path export) {
        return ManifestNames.pathFor(export);
    }

    /**
     * Blocks while it reads a manifest's file. That of Parquet is found whether or not it was stored with its {@code _}.
     *
     * @throws FileException if it is missing, damaged, or of a later format than this release knows
     */
    public static ExportManifest read(Path manifest) {
        return new ExportManifest(ManifestReader.read(manifest));
    }

    /**
     * Blocks while it reads the whole of an export.
     *
     * @throws FileException unless its {@linkplain #files files} are those that this manifest describes
     */
    public void verify(Path export) {
        manifest.verify(export);
    }

    /** The files with the records of an export to this path: itself, or one for each day or hour, in ascending order. */
    public List<Path> files(Path export) {
        return manifest.filesAt(export);
    }

    /** The version of the export's and the manifest's format. */
    public int version() {
        return manifest.version();
    }

    /** The topic's name. */
    public String topic() {
        return manifest.coverage().topic();
    }

    /** One range for each partition of the snapshot, the empty ones included, in ascending order. */
    public List<OffsetRange> ranges() {
        return manifest.coverage().partitions().stream().map(OffsetRange::new).toList();
    }

    /** The number of records, which is that of lines or rows. */
    public long count() {
        return manifest.count();
    }

    /** The number of records that could not be decoded, which {@link #count} leaves out. */
    public long deadLetters() {
        return manifest.deadLetterCount();
    }

    /** The size of the file, or of all the files. */
    public long bytes() {
        return manifest.contents().total().bytes();
    }

    /**
     * The SHA-256 of the file as it is stored, in lower-case hexadecimal. For a split export, it is that of what {@code
     * sha256sum} prints for its files.
     */
    public String sha256() {
        return manifest.contents().total().sha256();
    }

    /** The manifest as JSON. This also gives the order and the options, which have no methods here. */
    public String toJson() {
        return ManifestWriter.toJson(manifest);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ExportManifest that && manifest.equals(that.manifest);
    }

    @Override
    public int hashCode() {
        return manifest.hashCode();
    }

    @Override
    public String toString() {
        return toJson();
    }
}
