package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.run.Cursor;
import io.github.ovcsort.internal.run.DiskAccess;
import io.github.ovcsort.internal.run.DiskWriter;
import io.github.ovcsort.internal.run.RecordCopy;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.spill.FrameReader;
import io.github.ovcsort.internal.spill.FrameWriter;
import io.github.ovcsort.internal.spill.Segment;
import io.github.ovcsort.internal.spill.SpillStore;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.LoserTree;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The runs of a {@link Backlog} on disk, as one merge that new runs can join. The disk that has been read is used again.
 * Writing, adding and dropping wait for the disk.
 *
 * <pre>
 * key = time arrival:int64
 * </pre>
 */
final class TimedRuns {
    private static final int MOST_RUNS = 64;
    private static final int MOST_EXTENTS = 256;

    private final Holder holder;
    private final SpillStore store;
    private final long readerMemory;
    private final List<OpenRun> runs = new ArrayList<>();

    private @Nullable FrameReader reader;
    private @Nullable Merged all;
    private long heapBytes;
    private long spills;
    private int highestLevel;

    TimedRuns(SortConfig settings, Holder holder) {
        this.holder = holder;
        this.store = new SpillStore(settings.spill());
        this.readerMemory = settings.usableMemory() / 4;
    }

    boolean isEmpty() {
        return all == null;
    }

    /** What reading the runs takes. */
    long heapBytes() {
        return heapBytes;
    }

    Instant firstTime() {
        return Times.read(Objects.requireNonNull(all).first().key.bytes, 0);
    }

    /** A view of the first record's payload. */
    RecordView first() {
        return Objects.requireNonNull(all).first().cursor;
    }

    void dropFirst() {
        Merged merged = Objects.requireNonNull(all);
        OpenRun run = merged.first();
        merged.advance();
        if (run.cursor.isExhausted()) {
            runs.remove(run);
            replay();
        }
    }

    /** The level is the number of merges that the records have been through. */
    Writer newWriter(int level) {
        return new Writer(level);
    }

    /** Ends a run, and has it join the merge. Earlier runs are merged first, if one more reader would be too many. */
    void add(Writer writer) {
        Run run = writer.out.toRun();
        spills++;
        while (runs.size() > 1 && (runs.size() == MOST_RUNS || readerBytes() + run.readerBytes() > readerMemory)) {
            if (!mergeLowestLevels()) {
                return;
            }
        }
        runs.add(new OpenRun(run, writer.level));
        replay();
    }

    /** Takes the runs of the lowest level, and of the next if that is only one. It returns false if it was cut short. */
    private boolean mergeLowestLevels() {
        int level = runs.stream().mapToInt(run -> run.level).sorted().toArray()[1];
        List<OpenRun> inputs = runs.stream().filter(run -> run.level <= level).toList();
        Writer writer = newWriter(level + 1);
        for (Merged merged = new Merged(inputs); !merged.isEmpty(); merged.advance()) {
            if (holder.isOver()) {
                return false;
            }
            writer.copy(merged.first());
        }
        runs.removeAll(inputs);
        runs.add(new OpenRun(writer.out.toRun(), writer.level));
        highestLevel = Math.max(highestLevel, writer.level);
        return true;
    }

    private long readerBytes() {
        return runs.stream().mapToLong(run -> run.readerBytes).sum();
    }

    private void replay() {
        all = runs.isEmpty() ? null : new Merged(List.copyOf(runs));
        heapBytes = readerBytes();
    }

    /** Returns false if it has to be called again, from a thread that may use the disk. */
    boolean close() {
        runs.clear();
        replay();
        if (store.isUsed() && !holder.mayUseDisk()) {
            return false;
        }
        store.close();
        return true;
    }

    Footprint footprint(long peakMemory) {
        return new Footprint(spills, highestLevel, store.bytesWritten(), store.peakBytes(), peakMemory);
    }

    /** Writes one run, in the sizes that a budget's reserve covers. */
    final class Writer {
        private final int level;
        private final DiskWriter out;
        private final ByteSink sink = new ByteSink();
        private final RecordView record = new RecordView();
        private final RecordCopy previous = new RecordCopy();

        private Writer(int level) {
            this.level = level;
            Segment segment = store.newSegment(MemoryPlan.MIN_IO_SIZE, MOST_EXTENTS);
            FrameWriter frames = store.newWriter(segment, MemoryPlan.MIN_IO_SIZE);
            this.out = new DiskWriter(frames, MemoryPlan.MIN_IO_SIZE, Long.MAX_VALUE, Tails.NONE);
        }

        void write(Instant time, long arrival, byte[] payload, int from, int to) {
            sink.setSize(0);
            Times.write(time, sink);
            sink.writeLong(arrival);
            writeWith(payload, from, to);
        }

        private void copy(OpenRun run) {
            sink.setSize(0);
            sink.write(run.key.bytes, 0, run.key.keyEnd);
            writeWith(run.cursor.bytes, run.cursor.keyEnd, run.cursor.end);
        }

        private void writeWith(byte[] payload, int from, int to) {
            int keyEnd = sink.size();
            sink.write(payload, from, to - from);
            record.moveTo(sink.array(), 0, keyEnd, sink.size());
            out.write(record, Codes.offsetOf(Codes.against(record, previous)));
            previous.followKey(record, 0);
        }
    }

    /** A run at its first unread record. It keeps that record's whole key, so that it can enter another tree. */
    private final class OpenRun {
        final int level;
        final long readerBytes;
        final Cursor cursor;
        final RecordCopy key = new RecordCopy();

        OpenRun(Run run, int level) {
            if (reader == null) {
                reader = store.newReader(MemoryPlan.MIN_IO_SIZE);
            }
            this.level = level;
            this.readerBytes = run.readerBytes();
            this.cursor = new Cursor(run.blocks(), run.largestRecord(), true, new DiskAccess(reader, 0));
            advance();
        }

        /** Returns the next record's code against the last. */
        long advance() {
            long code = cursor.advance();
            code = code == Cursor.WHOLE_KEY ? Codes.against(cursor, key) : code;
            if (code != Codes.EMPTY) {
                key.followKey(cursor, Codes.offsetOf(code));
            }
            return code;
        }
    }

    /** Some runs on a tree of losers. */
    private record Merged(List<OpenRun> leaves, LoserTree tree) {
        Merged(List<OpenRun> leaves) {
            this(
                    leaves,
                    new LoserTree(
                            leaves.stream().map(run -> run.key).toArray(RecordView[]::new),
                            leaves.stream()
                                    .mapToLong(run -> Codes.first(run.key))
                                    .toArray(),
                            Tails.NONE));
        }

        boolean isEmpty() {
            return tree.winnerCode() == Codes.EMPTY;
        }

        OpenRun first() {
            return leaves.get(tree.winner());
        }

        void advance() {
            tree.replaceWinner(first().advance());
        }
    }
}
