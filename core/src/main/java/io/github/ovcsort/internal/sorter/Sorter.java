package io.github.ovcsort.internal.sorter;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.checkpoint.Checkpointing;
import io.github.ovcsort.internal.checkpoint.Checkpoints;
import io.github.ovcsort.internal.checkpoint.Position;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.config.Stats;
import io.github.ovcsort.internal.config.Stats.State;
import io.github.ovcsort.internal.intake.Intake;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.merging.Delivery;
import io.github.ovcsort.internal.merging.DiskRuns;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.CutOff;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.spill.SpillStore;
import io.github.ovcsort.internal.task.Background;
import io.github.ovcsort.internal.task.Dispatcher;
import io.github.ovcsort.internal.task.Dispatcher.Call;
import io.github.ovcsort.internal.task.Job;
import io.github.ovcsort.internal.task.TaskRunner;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One running sort, as a front end sees it: chunks go in, and results come out in order. No method blocks or touches the
 * disk. Each call that may make work possible has the {@link Dispatcher} ask {@link Phases} for jobs.
 *
 * <p>One thread at a time offers chunks, and one at a time polls for results. Any thread may end the sort.
 *
 * @param <R> the type of the results
 */
public final class Sorter<R> {
    /** Whoever feeds the sort and reads it. Calls come on the sort's tasks, or on the thread that calls the sort. */
    public interface FrontEnd {
        /** Chunks can be offered again. */
        void onRoom();

        /** There may be a result to poll, or the output may be drained. */
        void onOutput();

        /** The sort has ended and holds nothing any more. It is called once, after a cancel too. */
        void onEnd(@Nullable Throwable error);

        /** The figure for the statistics, given how many records the sorter has read from chunks. */
        default long recordsIn(long read) {
            return read;
        }

        /** The figure for the statistics, given how many records the results polled so far had. */
        default long recordsOut(long polled) {
            return polled;
        }
    }

    private static final long REPORT_MILLIS = 250;
    private static final int HEAP_PROBE = 256 * Sizes.KIB;
    private static final int HEAP_TRIES = 20;

    private final SortConfig settings;
    private final Rules rules;
    private final Formatter<R> formatter;
    private final FrontEnd frontEnd;
    private final Dispatcher.Calls calls;

    /** Its monitor is the lock. */
    private final Dispatcher dispatcher;

    private final Budget budget;
    private final DiskRuns runs;
    private final Intake intake;
    private final Checkpointing checkpointing;
    private final long startNanos = System.nanoTime();

    /** Null once the sort has ended, which frees its records even if someone keeps this object. */
    private volatile @Nullable Phases<R> phases;

    private volatile boolean hasRoom = true;
    private volatile @Nullable SmallSort<R> small;
    private volatile long recordsPolled;
    private volatile long smallBytes;
    private State state = State.RUNNING;
    private @Nullable Throwable failure;
    private volatile @Nullable Thread listening;
    private volatile byte @Nullable [] probe;

    public Sorter(SortConfig settings, Rules rules, Formatter<R> formatter, TaskRunner runner, FrontEnd frontEnd) {
        this(settings, rules, formatter, runner, frontEnd, null);
    }

    /** With {@code checkpoints} it spills to their directory, and starts from the one that they have found. */
    Sorter(
            SortConfig settings,
            Rules rules,
            Formatter<R> formatter,
            TaskRunner runner,
            FrontEnd frontEnd,
            @Nullable Checkpoints checkpoints) {
        this.settings = settings;
        this.rules = rules;
        this.formatter = formatter;
        this.frontEnd = frontEnd;
        this.calls = new Dispatcher.Calls(
                new Call(frontEnd::onRoom),
                new Call(frontEnd::onOutput),
                new Call(this::reportProgress),
                new Call(this::cleanUp));
        this.dispatcher = new Dispatcher(new Jobs(), calls, runner, settings.parallelism());
        this.budget = settings.newBudget(
                settings.parallelism(),
                rules.collapse() != null && rules.collapse().growsRecords(),
                () -> runner.wake(dispatcher::dispatch));
        this.runs = new DiskRuns(
                settings.spill(), checkpoints == null ? new SpillStore(settings.spill()) : checkpoints.store(), budget);
        this.intake = new Intake(budget, reservingForResults(rules).byKey(), settings.recordLimit());
        this.checkpointing =
                new Checkpointing(checkpoints, budget, runs, intake, work -> runner.wake(() -> runAside(work)));
        this.phases = new Phases<>(budget, runs, intake, checkpointing, rules, formatter, calls.emit()::want);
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

    /** Makes the reserve cover each record that collapsing makes. */
    private Rules reservingForResults(Rules rules) {
        Collapse collapse = rules.collapse();
        if (collapse == null || !collapse.growsRecords()) {
            return rules;
        }
        return rules.withCollapse((earlier, later) -> {
            RecordView result = collapse.apply(earlier, later);
            if (result.length() > budget.largestRecord()) {
                budget.forceReserveForRecord(result.length());
            }
            return result;
        });
    }

    /** Starts the progress reports, if any are wanted. */
    public void startReporting() {
        if (settings.onProgress() != null && !hasEnded()) {
            Background.later(REPORT_MILLIS, () -> call(calls.report()));
        }
    }

    /** The next report is due only after this one, so that a slow listener leaves time for the work. */
    private void reportProgress() {
        report(settings.onProgress(), State.RUNNING);
        startReporting();
    }

    /** Whether the sort wants another chunk. If not, the front end will hear when it does. */
    public boolean hasRoom() {
        return hasRoom;
    }

    /** About how large a chunk should be. One that is larger than a batch is read before the next is wanted. */
    public int chunkBytes() {
        return budget.plan().chunkBytes();
    }

    /** How many batches the memory within reach lets the tasks read at a time. */
    public int tasks() {
        return budget.plan().tasks();
    }

    /** What the limit excludes by now, for a front end that can save work by asking early. */
    public @Nullable CutOff cutOff() {
        return intake.cutOff();
    }

    /** Takes a chunk, even without room. Until there is room, the chunk lies outside the budget. */
    public void offer(Chunk chunk) {
        boolean taken;
        boolean hasNews = false;
        synchronized (dispatcher) {
            taken = !hasEnded();
            if (taken) {
                hasNews = intake.offer(chunk);
                hasRoom = intake.hasRoom();
            }
        }
        if (!taken) {
            chunk.discard();
        } else if (hasNews) {
            dispatcher.dispatch();
        }
    }

    /** Has the chunks offered so far read soon, although they make no full batch. */
    public void flush() {
        synchronized (dispatcher) {
            intake.closeBatch();
        }
        dispatcher.dispatch();
    }

    /**
     * Without a position, has all that was offered written to finished runs. With one, which follows that call, has
     * them saved as a checkpoint. There must be room, and there is room again when it is done.
     */
    void checkpoint(@Nullable Position position) {
        synchronized (dispatcher) {
            if (!hasEnded()) {
                checkpointing.want(position);
                hasRoom = false;
            }
        }
        dispatcher.dispatch();
    }

    /** Ends the input. */
    public void complete() {
        synchronized (dispatcher) {
            intake.complete();
        }
        dispatcher.dispatch();
    }

    /**
     * Takes the whole input, which is within {@link MemoryPlan#SMALL_BYTES} and {@link MemoryPlan#SMALL_RECORDS}. It stays out of
     * the pool, and is sorted on the calling threads.
     */
    public void completeSmall(Batch all) {
        SmallSort<R> sorted = new SmallSort<>(all, rules, formatter);
        synchronized (dispatcher) {
            intake.countEarlier(all.offered());
            smallBytes = all.footprint();
            small = hasEnded() ? null : sorted;
        }
        frontEnd.onOutput();
    }

    /** Says how much the front end holds for the records that cannot spill. It counts against the budget. Any thread may call it. */
    public void pin(long bytes) {
        budget.pin(bytes);
    }

    /**
     * The next result, or null if none is ready. The one before it no longer counts against the budget. No result is made
     * before the first call.
     */
    @SuppressWarnings("NonAtomicVolatileUpdate") // One thread polls at a time.
    public @Nullable R poll() {
        SmallSort<R> all = small;
        if (all != null) {
            return pollSmall(all);
        }
        Delivery.Result<R> result;
        boolean hasNews;
        synchronized (dispatcher) {
            Phases<R> running = phases;
            if (running == null) {
                return null;
            }
            hasNews = running.delivery().releaseResult();
            result = running.delivery().takeResult();
            recordsPolled += result == null ? 0 : result.records();
        }
        if (hasNews || result != null) {
            dispatcher.dispatch();
        }
        return result == null ? null : result.value();
    }

    private @Nullable R pollSmall(SmallSort<R> all) {
        try {
            R result = all.poll();
            recordsPolled = all.records();
            return result;
        } catch (Throwable error) {
            fail(error);
            return null;
        }
    }

    /** Ends the sort if {@link #poll} will give no more. The caller has used up the results that it has. */
    public void finishIfDrained() {
        boolean drained;
        synchronized (dispatcher) {
            Phases<R> running = phases;
            SmallSort<R> all = small;
            drained = all != null ? all.isDrained() : running != null && running.isDrained();
        }
        if (drained) {
            end(State.COMPLETED, null);
        }
    }

    /** Has {@link FrontEnd#onRoom} called from a task, for a caller that wants its thread back. */
    public void feedLater() {
        call(calls.feed());
    }

    /** Has {@link FrontEnd#onOutput} called from a task, for a caller that wants its thread back. */
    public void emitLater() {
        call(calls.emit());
    }

    private void call(Call call) {
        synchronized (dispatcher) {
            call.want();
        }
        dispatcher.dispatch();
    }

    /** Ends the sort with an error, and returns false if it had ended already. */
    public boolean fail(Throwable error) {
        return end(State.FAILED, error);
    }

    /** Ends the sort as soon as the jobs that are running have. */
    public void cancel() {
        end(State.CANCELLED, null);
    }

    public boolean hasEnded() {
        return phases == null;
    }

    public boolean wasCancelled() {
        return hasEnded() && state == State.CANCELLED;
    }

    /** Whether this thread is in one of the sort's listeners, and so must not wait for the sort's end. */
    boolean isInListener() {
        return listening == Thread.currentThread();
    }

    /** For the simulator, which checks it at every step. */
    Budget budget() {
        return budget;
    }

    private boolean end(State state, @Nullable Throwable error) {
        // This allocates nothing, since the error may be that the heap is full.
        synchronized (dispatcher) {
            if (hasEnded()) {
                return false;
            }
            this.state = state;
            failure = error;
            phases = null;
            small = null;
            hasRoom = false;
            dispatcher.stop();
        }
        dispatcher.dispatch();
        return true;
    }

    private void cleanUp() {
        Throwable error = failure;
        synchronized (dispatcher) {
            intake.dropRecords();
        }
        if (error instanceof OutOfMemoryError) {
            awaitHeap();
        }
        try {
            runs.close();
            budget.close();
            List<Chunk> unread;
            synchronized (dispatcher) {
                unread = intake.takeUnread();
            }
            unread.forEach(Chunk::discard);
            if (runs.usesDisk()) {
                System.getLogger("io.github.ovcsort").log(Level.DEBUG, () -> "Sort " + stats(state));
            }
            report(settings.onFinish(), state);
        } catch (Throwable fromListener) {
            if (error == null) {
                error = fromListener;
            } else if (error != fromListener) {
                error.addSuppressed(fromListener);
            }
        }
        frontEnd.onEnd(error);
    }

    /**
     * Another thread may still have the records on its stack, and the signal would be lost for want of memory. Each try
     * that fails takes a full collection, which gives that thread time to leave.
     */
    @SuppressWarnings("ThreadPriorityCheck") // The other thread may be waiting for this core.
    private void awaitHeap() {
        for (int tries = 0; probe == null && tries < HEAP_TRIES; tries++) {
            try {
                probe = new byte[HEAP_PROBE];
            } catch (OutOfMemoryError stillFull) {
                Thread.yield();
            }
        }
        probe = null;
    }

    private void report(@Nullable Consumer<Stats> consumer, State state) {
        if (consumer != null) {
            listening = Thread.currentThread();
            try {
                consumer.accept(stats(state));
            } finally {
                listening = null;
            }
        }
    }

    private Stats stats(State state) {
        return new Stats(
                state,
                frontEnd.recordsIn(intake.recordsRead()),
                frontEnd.recordsOut(recordsPolled),
                runs.formed(),
                runs.passes(),
                runs.store().bytesWritten(),
                runs.store().peakBytes(),
                Math.max(budget.peak(), smallBytes),
                System.nanoTime() - startNanos);
    }

    private final class Jobs implements Dispatcher.Owner {
        @Override
        public @Nullable Job nextJob() {
            Job job = Objects.requireNonNull(phases).nextJob();
            boolean hadRoom = hasRoom;
            hasRoom = intake.hasRoom();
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
        public boolean usesDisk() {
            return runs.usesDisk();
        }

        @Override
        public void fail(Throwable error) {
            Sorter.this.fail(error);
        }
    }
}
