package io.github.ovcsort.internal.sorter;

import io.github.ovcsort.internal.checkpoint.Checkpointing;
import io.github.ovcsort.internal.checkpoint.Checkpoints;
import io.github.ovcsort.internal.checkpoint.Position;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.intake.HeldInput;
import io.github.ovcsort.internal.intake.Intake;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.merging.Delivery;
import io.github.ovcsort.internal.merging.DiskRuns;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.spill.SpillStore;
import io.github.ovcsort.internal.task.Dispatcher;
import io.github.ovcsort.internal.task.Job;
import io.github.ovcsort.internal.task.TaskRunner;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The stages of a {@link Sorter} under their one lock, which is the dispatcher's monitor. A small sort has none of this. Each
 * change that may make work possible has the {@link Dispatcher} ask {@link Phases} for jobs.
 */
final class Engine<R> implements Dispatcher.Owner {
    final Budget budget;
    final DiskRuns runs;
    final Intake intake;
    final HeldInput<R> held;
    final Dispatcher.Calls calls;

    private final Dispatcher dispatcher;
    private final Checkpointing checkpointing;
    private final Consumer<Throwable> onFailure;

    /** Null once the sort has ended, which frees its records even if someone keeps this object. */
    private @Nullable Phases<R> phases;

    volatile boolean hasRoom = true;
    volatile long recordsPolled;

    Engine(
            SortConfig config,
            Rules rules,
            Formatter<R> formatter,
            TaskRunner runner,
            @Nullable Checkpoints checkpoints,
            Dispatcher.Calls calls,
            Consumer<Throwable> onFailure) {
        this.calls = calls;
        this.onFailure = onFailure;
        this.dispatcher = new Dispatcher(this, calls, runner, config.parallelism());
        boolean recordsGrow = rules.collapse() != null && rules.collapse().growsRecords();
        this.budget = config.newBudget(config.parallelism(), recordsGrow, () -> runner.wake(dispatcher::dispatch));
        SpillStore store = checkpoints == null ? new SpillStore(config.spill()) : checkpoints.store();
        this.runs = new DiskRuns(config.spill(), store, budget);
        this.intake =
                new Intake(budget, (recordsGrow ? reservingForResults(rules) : rules).byKey(), config.recordLimit());
        this.held = new HeldInput<>(budget, intake, calls.emit()::want);
        if (checkpoints != null) {
            held.giveUp();
        }
        this.checkpointing =
                new Checkpointing(checkpoints, budget, runs, intake, work -> runner.wake(() -> runAside(work)));
        this.phases = new Phases<>(budget, runs, held, intake, checkpointing, rules, formatter, calls.emit()::want);
    }

    /** Makes the reserve cover each record that collapsing makes. */
    private Rules reservingForResults(Rules rules) {
        Collapse collapse = Objects.requireNonNull(rules.collapse());
        return rules.withCollapse((earlier, later) -> {
            RecordView result = collapse.apply(earlier, later);
            if (result.length() > budget.largestRecord()) {
                budget.forceReserveForRecord(result.length());
            }
            return result;
        });
    }

    /** Does work that is no job, and that jobs may be waiting for. */
    private void runAside(Runnable work) {
        try {
            work.run();
        } catch (Throwable error) {
            fail(error);
        }
        dispatcher.dispatch();
    }

    /** Makes a change under the lock, unless the sort has ended, and then starts the jobs that can run. */
    void change(Runnable change) {
        synchronized (dispatcher) {
            if (phases != null) {
                change.run();
            }
        }
        dispatcher.dispatch();
    }

    void offer(Chunk chunk, long bytesToHold) {
        boolean taken;
        boolean mayHaveJob = false;
        synchronized (dispatcher) {
            taken = phases != null;
            if (taken) {
                mayHaveJob = held.offer(chunk, bytesToHold);
                hasRoom = held.hasRoom();
            }
        }
        if (!taken) {
            chunk.discard();
        } else if (mayHaveJob) {
            dispatcher.dispatch();
        }
    }

    /**
     * Without a position, has all that was offered written to finished runs. With one, which follows that call, has
     * them saved as a checkpoint. There must be room, and there is room again when it is done.
     */
    void checkpoint(@Nullable Position position) {
        change(() -> {
            checkpointing.want(position);
            hasRoom = false;
        });
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    @Nullable
    R poll() {
        Delivery.Result<R> result;
        boolean mayHaveJob;
        synchronized (dispatcher) {
            if (phases == null) {
                return null;
            }
            mayHaveJob = phases.delivery().releaseResult();
            result = phases.delivery().takeResult();
            recordsPolled += result == null ? 0 : result.records();
        }
        if (mayHaveJob || result != null) {
            dispatcher.dispatch();
        }
        return result == null ? null : result.value();
    }

    boolean isDrained() {
        synchronized (dispatcher) {
            return phases != null && phases.isDrained();
        }
    }

    /** Leaves nothing to run but the clean-up. This and {@link #dropRecords} allocate nothing, since the heap may be full. */
    void stop() {
        synchronized (dispatcher) {
            phases = null;
            hasRoom = false;
            dispatcher.stop();
        }
        dispatcher.dispatch();
    }

    void dropRecords() {
        synchronized (dispatcher) {
            intake.dropRecords();
            held.dropRecords();
        }
    }

    /** Frees the disk and the memory, and discards the chunks that will never be read. */
    void close() {
        runs.close();
        budget.close();
        List<Chunk> unread = new ArrayList<>(0);
        synchronized (dispatcher) {
            unread.addAll(intake.takeUnread());
            unread.addAll(held.takeUnread());
        }
        unread.forEach(Chunk::discard);
    }

    @Override
    public @Nullable Job nextJob() {
        Job job = Objects.requireNonNull(phases).nextJob();
        boolean hadRoom = hasRoom;
        hasRoom = held.hasRoom();
        if (hasRoom && !hadRoom) {
            calls.feed().want();
        }
        return job;
    }

    @Override
    public boolean isOverShare() {
        return budget.isOverShare();
    }

    @Override
    public boolean isBrief() {
        synchronized (dispatcher) {
            return held.isBrief();
        }
    }

    @Override
    public boolean usesDisk() {
        return runs.usesDisk();
    }

    @Override
    public void fail(Throwable error) {
        onFailure.accept(error);
    }
}
