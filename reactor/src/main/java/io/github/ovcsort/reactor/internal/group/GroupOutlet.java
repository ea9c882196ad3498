package io.github.ovcsort.reactor.internal.group;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.group.EachFormat;
import io.github.ovcsort.internal.group.GroupCursor;
import io.github.ovcsort.internal.group.GroupSpec;
import io.github.ovcsort.reactor.internal.sort.FluxSort;
import io.github.ovcsort.reactor.internal.sort.Outlet;
import io.github.ovcsort.reactor.internal.sort.SortInlet;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.util.context.Context;

/**
 * Emits a sort's groups to a {@code concatMap} without prefetch, and feeds the one that is open. That operator asks for
 * the next group when the function's publisher has completed, so demand also means that the rest of the open group is to
 * be skipped.
 */
public final class GroupOutlet<T, K extends @Nullable Object> extends Outlet<ByteSink, OpenGroup<T, K>> {
    private final GroupCursor<T, K> cursor;
    private final Sinks.Empty<Void> released = Sinks.empty();

    private @Nullable OpenGroup<T, K> open;
    private boolean started;
    private long emitted;

    GroupOutlet(CoreSubscriber<? super OpenGroup<T, K>> actual, SortInlet<T, ByteSink> inlet, EachFormat<T, K> format) {
        super(actual, inlet);
        this.cursor = new GroupCursor<>(format, sort::poll);
    }

    /** A sort that gives a function one group at a time. */
    public static <T, K extends @Nullable Object, R> Flux<R> each(
            Flux<T> source,
            GroupSpec<T, K> spec,
            @Nullable Scheduler scheduler,
            BiFunction<? super K, ? super Flux<T>, ? extends Publisher<? extends R>> function) {
        Flux<OpenGroup<T, K>> groups = new FluxSort<T, OpenGroup<T, K>>(source, scheduler, (actual, runner) -> {
            EachFormat<T, K> format = new EachFormat<>(spec);
            return new SortInlet<>(actual, format, runner, inlet -> new GroupOutlet<T, K>(actual, inlet, format));
        });
        // An onErrorContinue further down would skip an element of a sum, or a whole group. It still reaches the
        // source.
        return Flux.deferContextual(context -> groups.contextWrite(unused -> Context.of(context))
                .concatMap(group -> group.<R>through(function), 0)
                .onErrorStop());
    }

    @Override
    public long emit(long most) {
        long steps = 0;
        try {
            // The sort makes no result before the first demand.
            started |= demand.get() > 0;
            while (started && steps < most && !sort.hasEnded() && cursor.load() && step()) {
                steps++;
            }
            if (cursor.isUsedUp()) {
                sort.finishIfDrained();
            }
        } catch (Throwable error) {
            sort.fail(error);
        }
        return steps;
    }

    /** Returns false if the cursor's record has to wait for demand. */
    private boolean step() {
        if (cursor.startsGroup()) {
            return openNext();
        }
        OpenGroup<T, K> group = open;
        if (group == null) {
            cursor.skip();
        } else if (demand.get() > 0 || group.isCancelled()) {
            open = null;
            group.fail(GroupOutlet::skipped);
        } else if (group.hasDemand()) {
            emitted++;
            group.emit(cursor.take());
        } else {
            return false;
        }
        return true;
    }

    private boolean openNext() {
        completeOpen();
        if (demand.get() == 0 || sort.hasEnded()) {
            return false;
        }
        demand.decrementAndGet();
        OpenGroup<T, K> group = new OpenGroup<>(cursor.openGroup(), this);
        open = group;
        actual.onNext(group);
        return true;
    }

    private void completeOpen() {
        OpenGroup<T, K> group = open;
        open = null;
        if (group != null) {
            group.complete();
        }
    }

    private static Throwable skipped() {
        return new IllegalStateException("The rest of this group has been skipped, because the publisher that the"
                + " function given to each returned for it has completed. Read the group within that publisher.");
    }

    /** Has an error of the function signalled once the sort holds nothing any more. */
    <R> Mono<R> failWith(Throwable error) {
        return sort.fail(error) ? Mono.never() : released.asMono().then(Mono.error(error));
    }

    @Override
    public long emitted() {
        return emitted;
    }

    @Override
    public boolean finish(@Nullable Throwable error) {
        cursor.close();
        if (error == null && !isCancelled()) {
            try {
                released.emitEmpty(Sinks.EmitFailureHandler.FAIL_FAST);
                completeOpen();
            } catch (Throwable fromSubscriber) {
                error = fromSubscriber;
            }
        }
        signalEnd(error);

        // By now the function's publisher has been cancelled. Only a subscriber outside it can be left.
        Throwable cause = error;
        if (open != null) {
            open.fail(() -> cause != null ? cause : new CancellationException("The sort has been cancelled."));
            open = null;
        }
        return true;
    }
}
