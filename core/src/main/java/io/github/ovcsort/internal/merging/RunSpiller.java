package io.github.ovcsort.internal.merging;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.run.RunWriter;
import io.github.ovcsort.internal.slice.Cutter;
import io.github.ovcsort.internal.slice.Merge;
import io.github.ovcsort.internal.spill.Segment;
import io.github.ovcsort.internal.task.Job;
import io.github.ovcsort.internal.task.Step;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes the slices of a cutter to disk, as one run. Run generation, an intermediate merge and spilling a result are all
 * this. One job at a time cuts, any number merge, and the run is their blocks in the order of their cuts.
 */
public final class RunSpiller {
    /** A job gives its task back after this many bytes, so that a cancel takes effect soon. */
    private static final int STEP_BYTES = 2 * Sizes.MIB;

    private final Cutter cutter;
    private final Rules rules;
    private final DiskRuns runs;
    private final Run target;
    private final Consumer<RecordView> onLimit;

    /** Slices that were cut for another purpose. They come before those of the cutter. */
    private final ArrayDeque<OpenSlice> carried = new ArrayDeque<>(0);

    /** The slices that have not joined the target, in the order of their cuts. */
    private final ArrayDeque<Spill> spills = new ArrayDeque<>();

    private @Nullable Segment segment;
    private @Nullable RecordView last;
    private boolean cutting;
    private boolean cutThrough;

    /** @param onLimit is shown the record with which the run reaches the limit */
    public RunSpiller(Cutter cutter, Rules rules, DiskRuns runs, Run target, Consumer<RecordView> onLimit) {
        this.cutter = cutter;
        this.rules = rules;
        this.runs = runs;
        this.target = target;
        this.onLimit = onLimit;
    }

    public void carry(List<OpenSlice> slices) {
        carried.addAll(slices);
    }

    /** Whether the cutter is free, and has not given its last slice. */
    public boolean canCut() {
        return !cutting && !cutThrough;
    }

    public boolean isCutThrough() {
        return cutThrough;
    }

    public boolean isDone() {
        return cutThrough && spills.isEmpty();
    }

    public boolean isAtLimit() {
        return target.records() >= rules.limit();
    }

    /** Goes on with this run after the cutter had run dry, for batches that have arrived since. */
    public void reopen() {
        cutter.resumeAfter(Objects.requireNonNull(last));
        cutThrough = false;
    }

    public Step next(Slicing slicing) {
        if (!canCut() || runs.openSlices() >= slicing.tasks()) {
            return Step.IDLE;
        }
        // With one task, the slices share a segment, which takes less memory to remember than one each.
        if (segment == null || slicing.tasks() > 1 || !spills.isEmpty()) {
            segment = runs.newSegment();
        }
        Spill spill = new Spill(slicing, segment);
        spills.add(spill);
        runs.countOpenSlices(1);
        cutting = true;
        return new CutToSpill(spill, isAtLimit() ? Cutter.ALL : slicing.sliceBytes());
    }

    private final class CutToSpill implements Job {
        private final Spill spill;
        private final long bytes;
        private final @Nullable OpenSlice precut = carried.poll();
        private final Rules remaining = rules.after(target.records());

        CutToSpill(Spill spill, long bytes) {
            this.spill = spill;
            this.bytes = bytes;
        }

        @Override
        public void run() {
            spill.slice = precut != null ? precut : new OpenSlice(cutter.cut(bytes), remaining);
        }

        @Override
        public Job finish() {
            cutting = false;
            cutThrough = Objects.requireNonNull(spill.slice).isLast();
            return spill;
        }
    }

    private final class Spill implements Job {
        private final Slicing slicing;
        private final Segment segment;
        private final long blockBytes = runs.blockBytes();
        private @Nullable OpenSlice slice;
        private @Nullable RunWriter writer;
        private @Nullable RecordView lastWritten;
        private @Nullable Run written;
        private boolean done;

        Spill(Slicing slicing, Segment segment) {
            this.slicing = slicing;
            this.segment = segment;
        }

        @Override
        public void run() {
            OpenSlice open = Objects.requireNonNull(slice);
            Merge merge = open.merge(runs, slicing);
            if (writer == null) {
                writer = runs.newWriter(segment, slicing.ioSize(), blockBytes, rules.tails());
            }
            if (!merge.writeTo(writer, STEP_BYTES)) {
                written = writer.toRun();
                lastWritten = open.isLast() || merge.isAtLimit() ? merge.record() : null;
                open.close(runs);
                open.release();
                slice = null;
                writer = null;
            }
        }

        @Override
        public @Nullable Job finish() {
            if (written == null) {
                return this;
            }
            done = true;
            runs.countOpenSlices(-1);
            while (!spills.isEmpty() && spills.getFirst().done) {
                spills.removeFirst().joinTarget();
            }
            return null;
        }

        private void joinTarget() {
            boolean wasAtLimit = isAtLimit();
            runs.append(target, Objects.requireNonNull(written));
            last = lastWritten;
            if (isAtLimit() && !wasAtLimit && last != null) {
                onLimit.accept(last);
            }
        }
    }
}
