package io.github.ovcsort.reactor.internal.sort;

import io.github.ovcsort.internal.bytes.OutOfLine;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;

/** Emits the elements of the lists that a sort's tasks have decoded. */
final class SortOutlet<T> extends Outlet<List<T>, T> {
    private List<T> ready = List.of();
    private int next;
    private long emitted;

    SortOutlet(CoreSubscriber<? super T> actual, SortInlet<?, List<T>> inlet) {
        super(actual, inlet);
    }

    @Override
    public long emit(long turn) {
        long most = Math.min(turn, demand.get());
        long before = emitted;
        try {
            while (emitted - before < most && hasNext()) {
                emitted++;
                actual.onNext(ready.get(next++));
            }
            // The sort makes no result before the first demand, and after it runs ahead as far as it may.
            if (emitted > 0) {
                hasNext();
            }
            if (next == ready.size()) {
                sort.finishIfDrained();
            }
        } catch (Throwable fromSubscriber) {
            sort.fail(fromSubscriber);
        }
        if (emitted > before && demand.get() != Long.MAX_VALUE) {
            demand.addAndGet(before - emitted);
        }
        return emitted - before;
    }

    private boolean hasNext() {
        if (next == ready.size()) {
            OutOfLine.run(this::takeResult);
        }
        return next < ready.size() && !sort.hasEnded();
    }

    private void takeResult() {
        ready = List.of();
        next = 0;
        ready = Objects.requireNonNullElse(sort.poll(), ready);
    }

    @Override
    public long emitted() {
        return emitted;
    }

    @Override
    public boolean finish(@Nullable Throwable error) {
        ready = List.of();
        signalEnd(error);
        return true;
    }
}
