package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.sorter.BlockingSorter;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A sort driven by the thread that reads its result. That thread also reads the source, and waits when it has to. */
public final class BlockingSort<T> extends Spliterators.AbstractSpliterator<T> {
    private final Stream<? extends T> source;
    private final BlockingSorter<List<T>> sorter;
    private final ElementIntake<T, List<T>> intake;
    private Iterator<T> ready = Collections.emptyIterator();
    private boolean started;
    private long delivered;

    private BlockingSort(SortSpec<T> spec, Stream<? extends T> source) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        ElementFormat<T> format = new ElementFormat<>(spec);
        Rules rules = format.rules();
        this.source = source;
        this.sorter = new BlockingSorter<>(
                spec.settings(), rules, format, new BlockingSorter.Counts(read -> taken(), polled -> delivered));
        this.intake = new ElementIntake<>(format, rules, sorter.sorter(), new ElementIntake.Source<>() {});
    }

    /** A stream that sorts its source when its first element is asked for. Closing it closes the source. */
    public static <T> Stream<T> stream(SortSpec<T> spec, Stream<? extends T> source) {
        BlockingSort<T> sorted = new BlockingSort<>(spec, source);
        return StreamSupport.stream(sorted, false).onClose(sorted.sorter::close).onClose(source::close);
    }

    private long taken() {
        return intake.count();
    }

    @Override
    public boolean tryAdvance(Consumer<? super T> action) {
        if ((!ready.hasNext() || sorter.sorter().hasEnded()) && !fetch()) {
            return false;
        }
        delivered++;
        action.accept(ready.next());
        return true;
    }

    private boolean fetch() {
        if (!started) {
            started = true;
            readSource();
        }
        ready = Collections.emptyIterator();
        try {
            List<T> elements = sorter.next();
            ready = elements == null ? ready : elements.iterator();
            return elements != null;
        } catch (CancellationException e) {
            if (!sorter.sorter().wasCancelled()) {
                throw e;
            }
            throw new IllegalStateException("The sorted stream has been closed. Read it before closing it.", e);
        }
    }

    /** An error ends the sort, and comes back from it once all is released. */
    private void readSource() {
        try {
            sorter.adopt();
            sorter.sorter().startReporting();
            sorter.awaitRoom();
            source.sequential().forEachOrdered(element -> {
                intake.add(Objects.requireNonNull(
                        element, "A sort takes no null element. Filter them out, or wrap them."));
                sorter.awaitRoom();
            });
            intake.complete();
        } catch (Throwable error) {
            sorter.sorter().fail(error);
        }
    }

    /** It is read by one thread. */
    @Override
    public @Nullable Spliterator<T> trySplit() {
        return null;
    }
}
