package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.bytes.Seam;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.engine.Dispatcher.Job;
import io.github.ovcsort.internal.engine.Stats.State;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.run.Runs;
import java.lang.System.Logger.Level;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One running sort, as the operator and the blocking API see it. No method blocks or touches the disk.
 *
 * <p>One thread at a time adds elements, and one at a time polls for them. Any thread may end the sort.
 *
 * @param <T> the type of the elements
 */
public final class Sort<T> {
    /** Whoever feeds the sort and reads it. Calls come on the sort's tasks, or on the thread that calls the sort. */
    public interface Listener {
        /** Elements can be added again. */
        void onRoom();

        /** There may be elements to poll, or the output may be drained. */
        void onOutput();

        /** The sort has ended and holds nothing any more. It is called once, after a cancel too. */
        void onEnd(@Nullable Throwable error);
    }

    private static final int MAX_APPETITE = 1024;
    private static final long REPORT_MILLIS = 250;
    private static final int HEAP_PROBE = 256 * Sizes.KIB;
    private static final int HEAP_TRIES = 20;

    private final Settings settings;
    private final Listener listener;
    private final Dispatcher dispatcher;
    private final Budget budget;
    private final Runs runs;
    private final long startNanos = System.nanoTime();

    /** Null once the sort has ended, which frees its records even if someone keeps this object. */
    private volatile @Nullable Pipeline<T> pipeline;

    private volatile boolean small;
    private long recordsIn;
    private long recordsOut;
    private boolean encodedLast;
    private State state = State.RUNNING;
    private @Nullable Throwable failure;
    private volatile byte @Nullable [] probe;

    public Sort(SortSpec<T> spec, TaskRunner runner, Listener listener) {
        this.settings = spec.settings();
        this.listener = listener;
        this.dispatcher = new Dispatcher(new Jobs(), runner, settings.parallelism());
        this.budget = new Budget(
                settings.memory(),
                settings.pool(),
                spec.reducer() != null,
                () -> Background.after(0, () -> start(Job.LANE)));
        this.runs = new Runs(settings.spill(), budget);
        this.pipeline = new Pipeline<>(spec, budget, runs, dispatcher, this::continueLane);
    }

    /** Starts the progress reports, if any are wanted. */
    public void startReporting() {
        if (settings.onProgress() != null && !hasEnded()) {
            Background.after(REPORT_MILLIS, () -> {
                start(Job.REPORT);
                startReporting();
            });
        }
    }

    /** Whether {@link #add} or {@link #complete} may be called. If not, the listener will hear when. */
    public boolean hasRoom() {
        Pipeline<T> pipeline = this.pipeline;
        return pipeline != null && pipeline.intake.hasRoom();
    }

    /** How many elements may be on their way: one at first, and never more than fit if all are like the largest. */
    public int appetite() {
        Pipeline<T> pipeline = this.pipeline;
        long fit = pipeline == null ? 0 : pipeline.intake.recordsThatFit();
        return (int) Math.max(1, Math.min(Math.min(fit, 4 * recordsIn), MAX_APPETITE));
    }

    /** Takes an element. A caller that catches an error fails the sort. */
    public void add(T element) {
        Pipeline<T> pipeline = this.pipeline;
        try {
            if (pipeline != null) {
                recordsIn++;
                Seam.accept(pipeline.intake, element);
            }
        } finally {
            encodedLast = pipeline != null && pipeline.intake.encodedLast();
        }
        dispatcher.dispatch();
    }

    /** Whether the last element given to {@link #add} was encoded, even if that call then threw. */
    public boolean encodedLast() {
        return encodedLast;
    }

    /** Ends the input. A small one is sorted before this returns. */
    public void complete() {
        Pipeline<T> pipeline = this.pipeline;
        if (pipeline != null) {
            small = pipeline.intake.complete();
            continueLane();
        }
    }

    private void continueLane() {
        dispatcher.want(Job.LANE);
        if (small && budget.largestRecord() < 0) {
            dispatcher.runHere();
        } else {
            dispatcher.dispatch();
        }
    }

    /** The next element, or null if none is ready. A caller that catches an error fails the sort. */
    public @Nullable T poll() {
        Pipeline<T> pipeline = this.pipeline;
        T element = pipeline == null ? null : pipeline.outbox.poll();
        recordsOut += element == null ? 0 : 1;
        return element;
    }

    /** Ends the sort if its last element has been polled. */
    public void finishIfDrained() {
        Pipeline<T> pipeline = this.pipeline;
        if (pipeline != null && pipeline.outbox.isDrained()) {
            end(State.COMPLETED, null);
        }
    }

    /** Has {@link Listener#onRoom} called from a task, for a caller that wants its thread back. */
    public void feedLater() {
        start(Job.FEED);
    }

    /** Has {@link Listener#onOutput} called from a task, for a caller that wants its thread back. */
    public void emitLater() {
        start(Job.EMIT);
    }

    private void start(Job job) {
        dispatcher.want(job);
        dispatcher.dispatch();
    }

    /** Ends the sort with an error, and returns false if it had ended already. */
    public boolean fail(Throwable error) {
        return end(State.FAILED, error);
    }

    public void cancel() {
        end(State.CANCELLED, null);
    }

    public boolean hasEnded() {
        return pipeline == null;
    }

    private boolean end(State state, @Nullable Throwable error) {
        // This allocates nothing, since the error may be that the heap is full.
        synchronized (this) {
            if (hasEnded()) {
                return false;
            }
            this.state = state;
            failure = error;
            pipeline = null;
        }
        if (dispatcher.stop() && !runs.usedDisk()) {
            dispatcher.runHere();
        } else {
            dispatcher.dispatch();
        }
        return true;
    }

    private void cleanUp() {
        Throwable error = failure;
        if (error instanceof OutOfMemoryError) {
            awaitHeap();
        }
        runs.close();
        budget.close();
        try {
            if (runs.usedDisk()) {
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
        listener.onEnd(error);
    }

    /**
     * The source's thread may still have the records on its stack, and the signal would be lost for want of memory.
     * Each try that fails takes a full collection, which gives that thread time to leave.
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
            consumer.accept(stats(state));
        }
    }

    private Stats stats(State state) {
        return new Stats(
                state,
                recordsIn,
                recordsOut,
                runs.formed(),
                runs.passes(),
                runs.bytesWritten(),
                runs.peakBytes(),
                budget.peak(),
                System.nanoTime() - startNanos);
    }

    private final class Jobs implements Dispatcher.Owner {
        @Override
        public void run(Job job) {
            switch (job) {
                case CLEAN_UP -> cleanUp();
                case REPORT -> report(settings.onProgress(), State.RUNNING);
                case FEED -> listener.onRoom();
                case EMIT -> listener.onOutput();
                case SORT_BATCH -> ifRunning(Pipeline::sortBatch);
                case LANE -> ifRunning(Pipeline::stepLane);
            }
        }

        private void ifRunning(Consumer<Pipeline<T>> work) {
            Pipeline<T> running = pipeline;
            if (running != null) {
                work.accept(running);
            }
        }

        @Override
        public void onFailure(Throwable error) {
            fail(error);
        }

        @Override
        public boolean isPressed() {
            return budget.isOverShare();
        }
    }
}
