package io.github.ovcsort.internal.spool;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.spill.FrameReader;
import io.github.ovcsort.internal.spill.FrameWriter;
import io.github.ovcsort.internal.spill.Segment;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.SpillStore;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The disk of an owner that may live for ever. A spill file never shrinks, so it is deleted when its last {@link Part} is
 * closed, and one that a burst has left mostly empty gets no new parts. One thread at a time uses it.
 */
public final class SpoolStore {
    private static final int MOST_EXTENTS = 256;

    private final SpillSettings settings;
    private final int ioSize;

    /** Oldest first. */
    private final List<Generation> generations = new ArrayList<>();

    private long bytesInDeleted;
    private long peakBytes;

    private static final class Generation {
        final SpillStore files;
        int parts;
        private @Nullable FrameReader reader;

        Generation(SpillStore files) {
            this.files = files;
        }

        FrameReader reader(int ioSize) {
            reader = reader == null ? files.newReader(ioSize) : reader;
            return reader;
        }
    }

    public SpoolStore(SpillSettings settings, int ioSize) {
        this.settings = settings;
        this.ioSize = ioSize;
    }

    public Part newPart() {
        if (generations.isEmpty() || isWasteful(generations.get(generations.size() - 1))) {
            generations.add(new Generation(new SpillStore(settings)));
        }
        return new Part(generations.get(generations.size() - 1));
    }

    /** Whether a file is mostly empty, so that it pays to move what is left in it to a new part. */
    public boolean isWasteful() {
        return generations.stream().anyMatch(this::isWasteful);
    }

    /** Under a limit there may be no room for a second file, and the first is within what the user has allowed. */
    private boolean isWasteful(Generation generation) {
        boolean isLimited = settings.quota() != null || settings.maxBytes() != Long.MAX_VALUE;
        return !isLimited && generation.files.peakBytes() > Sizes.MIB + 8 * generation.files.liveBytes();
    }

    public boolean hasFiles() {
        return !generations.isEmpty();
    }

    public long bytesWritten() {
        return bytesInDeleted
                + generations.stream()
                        .mapToLong(each -> each.files.bytesWritten())
                        .sum();
    }

    /** The most bytes on disk at one time. */
    public long peakBytes() {
        return Math.max(
                peakBytes,
                generations.stream().mapToLong(each -> each.files.peakBytes()).sum());
    }

    /** Deletes all files, also those of parts that are open. */
    public void close() {
        List.copyOf(generations).forEach(this::delete);
    }

    private void delete(Generation generation) {
        peakBytes = peakBytes();
        if (generations.remove(generation)) {
            bytesInDeleted += generation.files.bytesWritten();
            generation.files.close();
        }
    }

    /** A segment, which keeps its file open. */
    public final class Part {
        private final Generation generation;
        private final Segment segment;
        private @Nullable FrameWriter writer;

        private Part(Generation generation) {
            this.generation = generation;
            this.segment = generation.files.newSegment(ioSize, MOST_EXTENTS);
            generation.parts++;
        }

        /** Appends bytes, and returns the position after them. */
        public long write(byte[] bytes, int length) {
            if (writer == null) {
                writer = generation.files.newWriter(segment, ioSize);
            }
            writer.write(bytes, 0, length);
            return writer.position();
        }

        /** Makes all that has been written readable, and lets go of the writer's buffer. */
        public void flush() {
            if (writer != null) {
                writer.flush();
                writer = null;
            }
        }

        /** The bytes between two positions that {@link #write} has returned, or from 0. */
        public FrameReader.Range range(long from, long to) {
            return new FrameReader.Range(segment, from, to);
        }

        /** Appends the next bytes of a range to a sink: at least a frame, and at most so many. */
        public void read(FrameReader.Range range, ByteSink sink, int most) {
            sink.setSize(sink.size() + generation.reader(ioSize).read(range, sink.reserve(most), sink.size(), most));
        }

        /** Its ranges must have been freed, or their space is not used again while the file lives. */
        public void close() {
            if (--generation.parts == 0) {
                delete(generation);
            }
        }
    }
}
