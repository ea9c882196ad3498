package io.github.ovcsort.spark;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.element.ElementFormat;
import io.github.ovcsort.internal.records.RecordView;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;

/** The format of each source's records. The task's thread learns them all, and after that any thread may decode. */
final class SourceFormats<T> {
    private final ElementFormat<T> own;
    private final Map<ByteBuffer, ElementFormat<T>> byTypes = new HashMap<>();
    private final Map<Integer, ElementFormat<T>> bySource = new HashMap<>();
    private ElementFormat<T> heaviest;

    SourceFormats(ElementFormat<T> own) {
        this.own = own;
        this.heaviest = own;
    }

    /** Opens blocks, and learns the types that they tell of. It fails if the sources' keys do not share an order. */
    Iterator<ShuffleBlock> open(Iterator<byte[]> blocks) {
        return TaskSort.streamOf(blocks).map(this::open).iterator();
    }

    private ShuffleBlock open(byte[] bytes) {
        ShuffleBlock block = new ShuffleBlock(bytes);
        if (block.hasTypes()) {
            byte[] types = block.types();
            bySource.put(block.source(), byTypes.computeIfAbsent(ByteBuffer.wrap(types), unused -> adopt(types)));
        }
        return block;
    }

    private ElementFormat<T> adopt(byte[] bytes) {
        SourceTypes types = SourceTypes.fromBytes(bytes);
        types.keyTypes().forEach(own.keys()::adopt);
        ElementFormat<T> format = own.decoderFor(types.vocabulary());
        heaviest = format.heapBytes(1, 0) > heaviest.heapBytes(1, 0) ? format : heaviest;
        return format;
    }

    /** The most heap that records take once decoded, whichever sources they are from. */
    long heapBytes(long recordBytes, long records) {
        return heaviest.heapBytes(recordBytes, records);
    }

    /** Decodes a record of a {@link BlockSort}, from its payload if it has one, and otherwise from its key. */
    T decode(RecordView record, int placeAt) {
        int payloadAt = placeAt + ShuffleBlock.PLACE_BYTES;
        RecordView part = new RecordView();
        if (payloadAt < record.end) {
            part.moveTo(record.bytes, payloadAt, payloadAt, record.end);
        } else {
            part.moveTo(record.bytes, record.keyStart, placeAt, placeAt);
        }
        int source = ShuffleBlock.sourceOf(Bytes.getLong(record.bytes, placeAt));
        return Objects.requireNonNull(bySource.get(source)).decode(part);
    }
}
