package io.github.ovcsort.internal.engine;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.run.Rules.Collapse;
import io.github.ovcsort.internal.tree.Row;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.IntConsumer;

/** Collapses two records with the user's function. A result is valid until the next, so each user has its own. */
final class Reducer<T> implements Collapse {
    private static final String RESULT = "A result of reduce";
    private static final int LARGEST_KEPT_SINK = Sizes.KIB;

    private final BinaryOperator<T> function;
    private final Transcoder<T> transcoder;
    private final IntConsumer onSize;
    private ByteSink sink;

    /** @param onSize is told the size of each result */
    Reducer(BinaryOperator<T> function, Transcoder<T> transcoder, IntConsumer onSize) {
        this.function = function;
        this.transcoder = transcoder;
        this.onSize = onSize;
        this.sink = transcoder.newSink();
    }

    @Override
    public Row apply(Row earlier, Row later) {
        T element = function.apply(transcoder.decode(earlier), decodeLater(earlier, later));
        Row result = encode(Objects.requireNonNull(element, "The function given to reduce returned null"));
        if (!Arrays.equals(result.bytes, 0, result.keyEnd, earlier.bytes, earlier.keyStart, earlier.keyEnd)
                || (transcoder.exist()
                        && transcoder.compare(transcoder.tailOf(element), transcoder.of(earlier)) != 0)) {
            throw new SortException("The function given to reduce returned an element with another key than the two it"
                    + " was given, which would break the order. Keep the key, and change it after the sort.");
        }
        onSize.accept(result.end);
        if (result.bytes.length > LARGEST_KEPT_SINK) {
            sink = transcoder.newSink();
        }
        return result;
    }

    private T decodeLater(Row earlier, Row later) {
        if (later.end > later.keyEnd) {
            return transcoder.decode(later);
        }
        Row key = new Row();
        key.moveTo(earlier.bytes, earlier.keyStart, earlier.keyEnd, earlier.keyEnd);
        return transcoder.decode(key);
    }

    private Row encode(T element) {
        Row result = new Row();
        synchronized (transcoder) {
            try {
                boolean keyOnly = transcoder.encodeKeyOfResult(element, sink);
                int keyEnd = sink.size();
                if (!keyOnly) {
                    transcoder.encodePayload(element, 0, sink);
                }
                result.moveTo(sink.array(), 0, keyEnd, sink.size());
            } catch (ByteSink.Overflow overflow) {
                throw transcoder.tooLarge(RESULT, overflow.needed(), false);
            }
        }
        if (transcoder.isTooLarge(result.end)) {
            throw transcoder.tooLarge(RESULT, result.end, true);
        }
        return result;
    }
}
