package io.github.ovcsort.internal.store;

import io.github.ovcsort.internal.element.ElementFormat;
import io.github.ovcsort.internal.held.Holder;
import io.github.ovcsort.internal.run.KeptRun;
import io.github.ovcsort.internal.run.RunReader;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Steps through a {@link Selection}. The fences say which blocks may have its records, and of those only the ones that are
 * taken are decoded, unless the key has a tail. One thread at a time uses it.
 */
public final class StoreCursor<T> {
    private final KeptRun run;
    private final ElementFormat<T> format;
    private final Selection<T> selection;
    private final int fromBlock;
    private final int toBlock;
    private final Supplier<T> decoder = this::element;

    private @Nullable RunReader reader;
    private @Nullable T element;

    /** The place of the next record to be read, and the one at which reading ends. */
    private long place;

    private long end;
    private boolean started;
    private boolean loaded;

    /** This compares keys, and so may run a user's comparator. */
    public StoreCursor(StoredElements<T> store, Selection<T> selection) {
        this.run = store.run;
        this.format = store.format;
        this.selection = selection;
        int before = run.countBlocks(fence -> selection.startsAfter(fence.arrival, fence, () -> format.decode(fence)));
        int within = run.countBlocks(fence -> !selection.endsBefore(fence.arrival, fence, () -> format.decode(fence)));
        this.fromBlock = Math.max(0, before - 1);
        this.toBlock = within;
        this.place = run.placeOf(fromBlock);
        this.end = selection.from() < Math.min(selection.to(), run.records())
                ? Math.min(selection.to(), run.placeOf(toBlock))
                : 0;
    }

    /** Moves to the next record unless it has one, and says whether it has. If not, it is finished or the holder will be woken. */
    public boolean load(Holder holder) {
        while (!loaded && place < end) {
            RunReader records = reader;
            if (records != null && !records.needsDisk()) {
                records.next();
            } else if (!run.isOnDisk() || (!holder.isOver() && holder.mayUseDisk())) {
                records = readOn();
            } else {
                return false;
            }
            element = null;
            started = started || !selection.startsAfter(place, records.key(), decoder);
            if (started && selection.endsBefore(place, records.key(), decoder)) {
                end = place;
            } else {
                loaded = started;
                place++;
            }
        }
        return loaded;
    }

    /** An interrupt that a subscriber has left on this thread would close the file for every reader. */
    private RunReader readOn() {
        boolean wasInterrupted = Thread.interrupted();
        try {
            reader = reader == null ? run.read(fromBlock, toBlock) : reader;
            reader.next();
            return reader;
        } finally {
            if (wasInterrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** What has not been taken. */
    public Selection<T> rest() {
        long next = Math.max(selection.from(), loaded ? place - 1 : place);
        return new Selection<>(next, selection.to(), selection.lower(), selection.upper(), selection.includesUpper());
    }

    public boolean isFinished() {
        return !loaded && place >= end;
    }

    /** Decodes the record, and goes past it. */
    public T take() {
        T taken = element();
        element = null;
        loaded = false;
        return taken;
    }

    private T element() {
        element = element == null ? format.decode(Objects.requireNonNull(reader).record()) : element;
        return element;
    }
}
