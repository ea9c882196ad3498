package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.spill.FrameFormat;
import io.github.ovcsort.internal.spool.RecordSpool;
import io.github.ovcsort.internal.spool.SpoolStore;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Function;

/**
 * The runs of a {@link Backlog} on disk, as one merge that new runs can join. Writing and reading wait for the disk.
 *
 * <p>A run is a spool of times and payloads in turn. It stands at a time, and reads a payload only when that is first of all.
 * So a run costs the same memory however large its records are, and a few large ones do not narrow the merge.
 */
final class TimedRuns {
    private static final int MOST_RUNS = 64;

    /** A spool's largest buffer, and the objects around it. */
    private static final int RUN_BYTES = 2 * FrameFormat.FRAME_BYTES + 256;

    final SpoolStore disk;

    private final Holder holder;
    private final long mostRuns;

    /** Oldest first. Only neighbours are merged, so of equal times the one in the older run has arrived first. */
    private final List<TimedRun> runs = new ArrayList<>();

    private final PriorityQueue<TimedRun> heads = new PriorityQueue<>();
    private final ByteSink stamp = new ByteSink();
    private long spills;
    private int highestLevel;

    TimedRuns(SortConfig config, Holder holder) {
        this.holder = holder;
        this.disk = new SpoolStore(config.spill(), MemoryPlan.MIN_IO_SIZE);
        this.mostRuns = Math.max(2, Math.min(MOST_RUNS, config.usableMemory() / 4 / RUN_BYTES));
    }

    boolean isEmpty() {
        return heads.isEmpty();
    }

    long heapBytes() {
        return (long) RUN_BYTES * runs.size();
    }

    Instant firstTime() {
        return heads.element().time;
    }

    /** Shows the first payload to a reader, and goes past it. */
    <T> T takeFirst(Function<RecordView, T> reader) {
        TimedRun first = heads.remove();
        T read = reader.apply(first.payload());
        goOn(first, heads);
        return read;
    }

    private void goOn(TimedRun run, PriorityQueue<TimedRun> merge) {
        if (run.advance()) {
            merge.add(run);
        } else {
            run.spool.clear();
            runs.remove(run);
        }
    }

    /** Starts a run, for {@link #add}. Earlier ones are merged first, if one more would be too many. */
    TimedRun newRun() {
        if (runs.size() >= mostRuns) {
            // The levels never rise along the list. This takes the lowest, and the next if that has only one run.
            int level = runs.get(runs.size() - 2).level;
            merge(runs.stream().filter(run -> run.level <= level).toList(), level + 1);
        }
        return new TimedRun(spills++, 0);
    }

    /** Ends a run, and has it join the merge. */
    void add(TimedRun run) {
        runs.add(run);
        run.spool.rewind();
        goOn(run, heads);
    }

    /** Moves what is left into a new run, so that the file of a burst can be deleted. */
    void compact() {
        merge(List.copyOf(runs), runs.get(0).level);
    }

    private void merge(List<TimedRun> inputs, int level) {
        TimedRun merged = new TimedRun(inputs.get(0).age, level);
        PriorityQueue<TimedRun> merge = new PriorityQueue<>(inputs);
        heads.removeAll(inputs);
        while (!merge.isEmpty() && !holder.isOver()) {
            TimedRun first = merge.remove();
            RecordView payload = first.payload();
            merged.write(first.time, payload.bytes, payload.keyEnd, payload.end);
            goOn(first, merge);
        }
        heads.addAll(merge);
        add(merged);
        highestLevel = Math.max(highestLevel, level);
    }

    void close() {
        runs.clear();
        heads.clear();
        disk.close();
    }

    Footprint footprint(long peakMemory) {
        return new Footprint(spills, highestLevel, disk, peakMemory);
    }

    /** Payloads in the order of their times. */
    final class TimedRun implements Comparable<TimedRun> {
        private final RecordSpool spool = new RecordSpool(disk, FrameFormat.FRAME_BYTES);
        private final RecordView view = new RecordView();
        private final long age;

        /** The number of merges that its records have been through. */
        private final int level;

        private Instant time = Instant.MIN;

        private TimedRun(long age, int level) {
            this.age = age;
            this.level = level;
        }

        void write(Instant time, byte[] payload, int from, int to) {
            stamp.setSize(0);
            Times.write(time, stamp);
            spool.add(stamp.array(), 0, stamp.size());
            spool.add(payload, from, to);
        }

        private RecordView payload() {
            spool.next(view);
            return view;
        }

        private boolean advance() {
            if (!spool.next(view)) {
                return false;
            }
            time = Times.read(view.bytes, view.keyEnd);
            spool.freeRead();
            return true;
        }

        @Override
        public int compareTo(TimedRun other) {
            int order = time.compareTo(other.time);
            return order != 0 ? order : Long.compare(age, other.age);
        }
    }
}
