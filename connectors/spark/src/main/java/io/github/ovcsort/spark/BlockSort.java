package io.github.ovcsort.spark;

import static io.github.ovcsort.spark.ShuffleBlock.PLACE_BYTES;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.sorter.BlockingSorter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the records of shuffled blocks, each of which is one chunk. A record is {@code key place payload}. If the rules
 * collapse equal keys, the sorter's key ends before the place. Otherwise it ends after it, so ties are in input order.
 *
 * @param <E> what the sorter's tasks make of each sorted record
 */
final class BlockSort<E> extends Lookahead<E> {
    /** Any task may call it. */
    interface RecordDecoder<E> {
        E decode(RecordView record, int placeAt);
    }

    private final SourceFormats<?> sources;
    private final Iterator<ShuffleBlock> blocks;
    private final RecordDecoder<E> decoder;
    private final RecordLimit limit;
    private final int placeBytesInKey;
    private final BlockingSorter<List<E>> sorter;

    private Iterator<E> ready = Collections.emptyIterator();
    private boolean started;
    private long delivered;

    private BlockSort(
            SortConfig settings,
            Rules rules,
            SourceFormats<?> sources,
            Iterator<ShuffleBlock> blocks,
            RecordDecoder<E> decoder) {
        this.sources = sources;
        this.blocks = blocks;
        this.decoder = decoder;
        this.limit = settings.recordLimit();
        this.placeBytesInKey = rules.collapses() ? 0 : PLACE_BYTES;
        this.sorter = new BlockingSorter<>(
                settings, rules, new Decoding(), new BlockingSorter.Counts(read -> read, polled -> delivered));
    }

    /** A stream that reads the blocks when its first value is asked for. Closing it ends the sort. */
    static <E> Stream<E> stream(
            SortConfig settings,
            Rules rules,
            SourceFormats<?> sources,
            Iterator<ShuffleBlock> blocks,
            RecordDecoder<E> decoder) {
        BlockSort<E> sort = new BlockSort<>(settings, rules, sources, blocks, decoder);
        return TaskSort.streamOf(sort).onClose(sort.sorter::close);
    }

    @Override
    @Nullable
    E fetch() {
        if (!started) {
            started = true;
            offerBlocks();
        }
        if (!ready.hasNext()) {
            List<E> next = sorter.next();
            if (next == null) {
                return null;
            }
            ready = next.iterator();
        }
        delivered++;
        return ready.next();
    }

    private void offerBlocks() {
        try {
            sorter.sorter().startReporting();
            blocks.forEachRemaining(block -> sorter.add(new BlockChunk(block)));
            sorter.sorter().complete();
        } catch (Throwable error) {
            throw sorter.fail(error);
        }
    }

    private final class BlockChunk implements Chunk {
        private final ShuffleBlock block;

        BlockChunk(ShuffleBlock block) {
            this.block = block;
        }

        @Override
        public long size() {
            return block.size();
        }

        @Override
        public boolean readInto(Batch batch) {
            ByteSink sink = batch.sink();
            while (block.hasNext() && !batch.isFull()) {
                int start = sink.size();
                int placeAt = block.copyNext(sink, limit);
                batch.add(start, placeAt + placeBytesInKey, sink.size());
            }
            return !block.hasNext();
        }
    }

    private final class Decoding implements Formatter<List<E>> {
        @Override
        public long heapBytes(long recordBytes, long records) {
            return sources.heapBytes(recordBytes, records);
        }

        @Override
        public Builder<List<E>> begin(long heapBytes) {
            List<E> values = new ArrayList<>();
            return new Builder<>() {
                @Override
                public void add(RecordView record) {
                    values.add(decoder.decode(record, record.keyEnd - placeBytesInKey));
                }

                @Override
                public List<E> finish() {
                    return values;
                }
            };
        }
    }
}
