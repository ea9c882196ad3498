package io.github.ovcsort.reactor.internal.buffer;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.held.Footprint;
import io.github.ovcsort.internal.held.SpillQueue;
import io.github.ovcsort.reactor.internal.drain.DrainFlux;
import io.github.ovcsort.reactor.internal.drain.HoldingDrain;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/** Emits what its {@link BufferInlet} has queued. The queue spills on tasks of its own, so a slow subscriber cannot hold that up. */
public final class SpillBuffer<T> extends HoldingDrain<T> {
    /** A task goes to the back of its scheduler's queue after so many batches. */
    private static final int TURN = 256;

    private final SpillQueue<T> queue;
    private final BufferInlet<T> inlet;
    private @Nullable T next;

    private SpillBuffer(
            CoreSubscriber<? super T> actual, Flux<T> source, SortConfig settings, @Nullable Scheduler scheduler) {
        super(actual, settings, scheduler);
        this.queue = new SpillQueue<>(config, this, () -> runner.execute(this::spill));
        this.inlet = add(new BufferInlet<>(this, source, queue, runner));
    }

    public static <T> Flux<T> of(Flux<T> source, SortConfig settings, @Nullable Scheduler scheduler) {
        return new DrainFlux<T>(
                "onBackpressureSpill",
                List.of(source),
                BufferInlet.MOST_DEMAND,
                Attr.RunStyle.ASYNC,
                actual -> new SpillBuffer<>(actual, source, settings, scheduler));
    }

    private void spill() {
        try {
            for (int batches = 0; batches < TURN; batches++) {
                boolean wasSpilling = queue.spillSome();
                inlet.resumeIfPaused();
                if (!wasSpilling) {
                    return;
                }
            }
            runner.execute(this::spill);
        } catch (Throwable error) {
            fail(error);
        }
    }

    @Override
    public void onPoolChange() {
        runner.executeAfter(0, () -> {
            try {
                queue.settle();
            } catch (Throwable error) {
                fail(error);
            }
        });
    }

    @Override
    public Next prepare() {
        reportIfDue();
        if (next != null) {
            return Next.READY;
        }
        // Each of these is older than the one read before it, so nothing that arrives meanwhile can be overtaken.
        boolean isDone = inlet.isDone();
        boolean hasQueued = !queue.isEmpty();
        next = inlet.takeFirst();
        if (next == null && hasQueued) {
            next = queue.poll();
        } else if (next == null && isDone) {
            Throwable error = inlet.error();
            if (error == null) {
                return Next.FINISHED;
            }
            fail(error);
        }
        return next == null ? Next.WAITING : Next.READY;
    }

    @Override
    public T take() {
        T taken = Objects.requireNonNull(next);
        next = null;
        return taken;
    }

    @Override
    public boolean release() {
        discard(next);
        next = null;
        return queue.close(this::discard);
    }

    @Override
    public Footprint footprint() {
        return queue.footprint();
    }
}
