package io.github.ovcsort.reactor.internal.sort;

import io.github.ovcsort.internal.element.SortFormat;
import io.github.ovcsort.internal.sorter.Sorter;
import io.github.ovcsort.internal.task.TaskRunner;
import io.github.ovcsort.reactor.internal.drain.SchedulerRunner;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.scheduler.Scheduler;

/** The sort as an operator. Each subscription has its own {@link Sorter}, with an inlet before it and an outlet after. */
public final class FluxSort<T, R> extends FluxOperator<T, R> {
    private final BiFunction<CoreSubscriber<? super R>, TaskRunner, SortInlet<T, ?>> newInlet;
    private final @Nullable Scheduler scheduler;

    public FluxSort(
            Flux<? extends T> source,
            @Nullable Scheduler scheduler,
            BiFunction<CoreSubscriber<? super R>, TaskRunner, SortInlet<T, ?>> newInlet) {
        super(source);
        this.newInlet = newInlet;
        this.scheduler = scheduler;
    }

    /**
     * A sort whose tasks decode its results.
     *
     * @param scheduler null for the bounded elastic one
     */
    public static <T, R> Flux<R> ofLists(
            Flux<T> source, Supplier<SortFormat<T, List<R>>> formats, @Nullable Scheduler scheduler) {
        return new FluxSort<T, R>(
                source,
                scheduler,
                (actual, runner) ->
                        new SortInlet<>(actual, formats.get(), runner, inlet -> new SortOutlet<R>(actual, inlet)));
    }

    @Override
    public void subscribe(CoreSubscriber<? super R> actual) {
        source.subscribe(newInlet.apply(actual, new SchedulerRunner(scheduler, actual.currentContext())));
    }

    @Override
    public String stepName() {
        return "ovcSort";
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public @Nullable Object scanUnsafe(Attr key) {
        if (key == Attr.RUN_ON) {
            return SchedulerRunner.orDefault(scheduler);
        }
        return key == Attr.RUN_STYLE ? Attr.RunStyle.ASYNC : super.scanUnsafe(key);
    }
}
