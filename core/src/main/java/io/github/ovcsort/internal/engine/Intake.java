package io.github.ovcsort.internal.engine;

import io.github.ovcsort.internal.batch.Batch;
import io.github.ovcsort.internal.batch.DedupTable;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Seam;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.engine.Batcher.Room;
import io.github.ovcsort.internal.engine.Dispatcher.Job;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.run.Piece;
import io.github.ovcsort.internal.run.Rules.Collapse;
import io.github.ovcsort.internal.tree.Row;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Encodes elements as they arrive, and stores or drops them. A record that finds no room stays in hand, and no other is
 * taken until a {@link #retry} has stored it.
 *
 * <p>The transcoder's monitor guards this class too, so an element costs one lock. Jobs are asked for under that lock
 * and started by the caller, after it.
 */
final class Intake<T> implements Supply, Consumer<T> {
    /** A record that has outgrown its place once is given room to grow by half, up to this much. */
    private static final int MOST_GROWTH = 256;

    private final SortSpec<T> spec;
    private final Transcoder<T> transcoder;
    private final Dispatcher dispatcher;
    private final BatchQueue queue = new BatchQueue();
    private final Batcher batcher;
    private final ByteSink sink;
    private final Row row = new Row();

    /** The number of the latest element, counted from 1. */
    private long number;

    private long lastEncoded;
    private boolean soughtInTable;
    private boolean replacesAnother;

    private volatile Room room = Room.FOUND;
    private volatile @Nullable CutOff<T> cutOff;
    private volatile boolean complete;

    Intake(SortSpec<T> spec, Transcoder<T> transcoder, Budget budget, Dispatcher dispatcher) {
        this.spec = spec;
        this.transcoder = transcoder;
        this.dispatcher = dispatcher;
        this.sink = transcoder.newSink();
        Collapse collapse =
                spec.reducer() == null ? spec.distinct() : new Reducer<>(spec.reducer(), transcoder, size -> {});
        DedupTable table = collapse == null ? null : new DedupTable(collapse, budget);
        // The lane must keep up too, or the budget could fill before it has had a chance to compact.
        int maxQueued = spec.settings().parallelism() + 1;
        this.batcher = new Batcher(budget, transcoder, table, queue, this::enqueue, maxQueued);
    }

    private void enqueue(Batch batch) {
        queue.add(batch);
        dispatcher.want(Job.SORT_BATCH);
    }

    boolean hasRoom() {
        return room == Room.FOUND;
    }

    /** Takes the next element. It may drop it on its key alone, unencoded. */
    @Override
    public void accept(T element) {
        synchronized (transcoder) {
            number++;
            try {
                if (spec.limit() > 0) {
                    encodeAndStore(element);
                }
            } catch (ByteSink.Overflow overflow) {
                throw transcoder.tooLarge("Record " + Sizes.count(number), overflow.needed(), false);
            }
        }
    }

    /** Whether the last element was encoded, for the thread that adds. */
    boolean encodedLast() {
        return lastEncoded == number;
    }

    private void encodeAndStore(T element) {
        boolean keyOnly = transcoder.encodeKey(element, sink);
        row.moveTo(sink.array(), 0, sink.size(), sink.size());
        CutOff<T> cutOff = this.cutOff;
        if (cutOff != null && cutOff.excludes(element, row)) {
            return;
        }
        DedupTable table = batcher.table();
        // Finding a duplicate early saves nothing if its key is all there is to encode.
        if (table != null && !(keyOnly && spec.distinct() == Collapse.KEEP_FIRST)) {
            lookUpAndStore(element, keyOnly);
            return;
        }
        encodePayload(element, keyOnly);
        if (!batcher.tryStore(row)) {
            Seam.accept(Intake::storeUnsought, this);
        } else if (table != null) {
            batcher.deferLookup();
        }
    }

    /** Stores a record that the page being filled did not take. If there is a table, the first of each key is kept. */
    private void storeUnsought() {
        checkSize();
        if (lookUp() == DedupTable.ABSENT) {
            store();
        } else if (batcher.needsPageFor(row)) {
            // The trees will drop this duplicate. It opens a page, in which those after it can be sifted in groups.
            soughtInTable = false;
            replacesAnother = false;
            store();
        }
    }

    private void lookUpAndStore(T element, boolean keyOnly) {
        int slot = lookUp();
        if (replacesAnother && spec.distinct() == Collapse.KEEP_FIRST) {
            return;
        }
        encodePayload(element, keyOnly);
        checkSize();
        DedupTable table = batcher.table();
        if (table == null || !replacesAnother || !collapseInPlace(table, slot)) {
            Seam.accept(Intake::store, this);
        }
    }

    /** Finds the slot of the key in hand, once the table has heard of every record before it. */
    private int lookUp() {
        batcher.sift();
        DedupTable table = batcher.table();
        int slot = table == null ? DedupTable.ABSENT : table.find(row);
        soughtInTable = table != null;
        replacesAnother = slot != DedupTable.ABSENT;
        return slot;
    }

    private void encodePayload(T element, boolean keyOnly) {
        if (!keyOnly) {
            try {
                transcoder.encodePayload(element, number, sink);
            } catch (ByteSink.Overflow overflow) {
                // A user's codec has done its work by now.
                lastEncoded = number;
                throw overflow;
            }
            row.moveTo(sink.array(), 0, row.keyEnd, sink.size());
        }
        lastEncoded = number;
    }

    private void checkSize() {
        if (transcoder.isTooLarge(row.end)) {
            throw transcoder.tooLarge("Record " + Sizes.count(number), row.end, true);
        }
    }

    /** Returns false if the survivor has outgrown its place, and is now the record in hand. */
    private boolean collapseInPlace(DedupTable table, int slot) {
        Row survivor = table.collapseWith(row);
        if (survivor.end <= batcher.largestRecord() && table.overwrite(slot, survivor)) {
            return true;
        }
        table.remove(slot);
        if (survivor != row) {
            sink.setSize(0);
            sink.write(survivor.bytes, 0, survivor.end);
            row.moveTo(sink.array(), 0, survivor.keyEnd, survivor.end);
        }
        return false;
    }

    private void store() {
        DedupTable table = soughtInTable ? batcher.table() : null;
        if (table != null && !table.makeRoom()) {
            batcher.handOn();
        }
        int size = row.end + (replacesAnother ? Math.min(MOST_GROWTH, row.end / 2) : 0);
        Room found = batcher.makeRoom(row, size);
        if (found == Room.FOUND) {
            Batch batch = batcher.batchFor(size);
            int record = batch.add(row, size);
            if (table != null && table.isOn()) {
                table.enter(batch, record, replacesAnother);
            }
            if (row.bytes.length > batcher.largestRecord() + Sizes.KIB) {
                trimSink(batcher.largestRecord());
            }
        }
        if (found != room) {
            room = found;
            dispatcher.want(found == Room.FOUND ? Job.FEED : Job.LANE);
        }
    }

    /** The reserve covers a sink of the largest record's size, and only until the output needs that room. */
    private void trimSink(int capacity) {
        sink.setSize(0);
        sink.trimTo(capacity);
        row.moveTo(sink.array(), 0, 0, 0);
    }

    /** Tries again to store the record in hand. */
    void retry() {
        if (!hasRoom()) {
            synchronized (transcoder) {
                if (!hasRoom()) {
                    store();
                }
            }
        }
    }

    long recordsThatFit() {
        synchronized (transcoder) {
            return batcher.recordsThatFit();
        }
    }

    /** Ends the input, and says whether it was small. */
    boolean complete() {
        synchronized (transcoder) {
            batcher.handOn();
            trimSink(Sizes.KIB);
            complete = true;
            dispatcher.want(Job.LANE);
            return batcher.isSmall();
        }
    }

    void sortBatch() {
        queue.sortOne();
    }

    @Override
    public @Nullable Piece nextPiece(boolean nothingHeld) {
        return queue.take();
    }

    @Override
    public boolean isSettled() {
        return queue.isEmpty();
    }

    @Override
    public boolean isExhausted() {
        return complete && queue.isEmpty();
    }

    @Override
    public boolean isStuck() {
        if (room != Room.NONE) {
            return false;
        }
        synchronized (transcoder) {
            // Sorting a batch frees memory, so only a retry after the last one counts.
            boolean settled = queue.isEmpty();
            retry();
            return settled && room == Room.NONE && queue.isEmpty();
        }
    }

    @Override
    public void pause(boolean paused) {
        batcher.pause(paused);
    }

    @Override
    public void handOn() {
        synchronized (transcoder) {
            batcher.handOn();
        }
    }

    @Override
    public void cutOffAt(Row row) {
        boolean equalKeysCount = spec.reducer() != null || spec.distinct() == Collapse.KEEP_LAST;
        cutOff = new CutOff<>(row, transcoder, equalKeysCount);
    }
}
