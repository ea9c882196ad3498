package io.github.ovcsort.internal.checkpoint;

import io.github.ovcsort.internal.checkpoint.CheckpointFile.Contents;
import io.github.ovcsort.internal.intake.Intake;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.merging.DiskRuns;
import io.github.ovcsort.internal.task.Job;
import io.github.ovcsort.internal.task.Step;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A sort's share in its {@link Checkpoints}, under its lock. A sort that has none is never asked for one, and so this
 * does nothing.
 *
 * <ol>
 *   <li>The front end asks. The intake pauses, and all that is in memory is spilled, as when the runs are too many.
 *   <li>A job that has the sort to itself writes the list of runs, with the front end's position.
 *   <li>The sort goes on while another thread waits for the disk. Until then, space that the checkpoint before needs
 *       is not used again.
 * </ol>
 *
 * Steps 2 and 3 also follow each merge of runs, if no record has been read since the position.
 */
public final class Checkpointing {
    private final @Nullable Checkpoints checkpoints;
    private final Budget budget;
    private final DiskRuns runs;
    private final Intake intake;
    private final Consumer<Runnable> offTasks;

    private boolean wanted;
    private boolean writing;
    private volatile boolean committing;

    /** Null before the first checkpoint, and from the start of the last merge, which leaves no whole runs. */
    private @Nullable Position position;

    private long recordsAtPosition;

    /** Whether the position or the runs are newer than the last checkpoint. */
    private boolean changed;

    /** @param offTasks runs something on a thread that is none of the sort's tasks, and then looks for jobs */
    public Checkpointing(
            @Nullable Checkpoints checkpoints,
            Budget budget,
            DiskRuns runs,
            Intake intake,
            Consumer<Runnable> offTasks) {
        this.checkpoints = checkpoints;
        this.budget = budget;
        this.runs = runs;
        this.intake = intake;
        this.offTasks = offTasks;
    }

    /** Whether the sort starts from a checkpoint. */
    public boolean resumes() {
        return checkpoints != null && checkpoints.resumed() != null;
    }

    /** Takes over the runs of the checkpoint, and returns false instead if the pool has yet to admit the sort. */
    public boolean restore() {
        int largest = Objects.requireNonNull(checkpoints).largestRecord();
        budget.setLargestRecord(largest);
        if (budget.awaitsPool()) {
            return false;
        }
        budget.forceReserveForRecord(largest);
        Contents found = checkpoints.takeFound();
        runs.restore(found.runs(), found.runsFormed());
        intake.countEarlier(found.recordsRead());
        position = found.position();
        recordsAtPosition = found.recordsRead();
        return true;
    }

    /** Asks that all records so far go to finished runs. With a position, those must be there already, and are saved. */
    public void want(@Nullable Position reached) {
        assert checkpoints != null && (reached == null || intake.isSettled());
        wanted = true;
        intake.setPaused(true);
        if (reached != null) {
            position = reached;
            recordsAtPosition = intake.recordsRead();
            changed = true;
        }
    }

    public boolean isWanted() {
        return wanted;
    }

    /** Whether a job has the sort to itself. */
    public boolean isWriting() {
        return writing;
    }

    public void noteMerge() {
        changed = true;
    }

    public void stop() {
        position = null;
    }

    /** Whether a checkpoint must be written before the sort goes on. Every record is in a finished run when it asks. */
    public boolean mustWrite() {
        wanted = false;
        return changed && position != null && recordsAtPosition == intake.recordsRead();
    }

    /** The job that writes it, unless the one before is still being synced. */
    public Step write() {
        if (committing) {
            return Step.IDLE;
        }
        writing = true;
        changed = false;
        return new Write(
                Objects.requireNonNull(checkpoints),
                new Contents(
                        Objects.requireNonNull(position), recordsAtPosition, runs.formed(), List.copyOf(runs.list())));
    }

    private final class Write implements Job {
        private final Checkpoints target;
        private final Contents contents;

        Write(Checkpoints target, Contents contents) {
            this.target = target;
            this.contents = contents;
        }

        @Override
        public void run() {
            target.write(contents);
            committing = true;
            offTasks.accept(() -> {
                target.commit();
                committing = false;
            });
        }

        @Override
        public @Nullable Job finish() {
            writing = false;
            return null;
        }
    }
}
