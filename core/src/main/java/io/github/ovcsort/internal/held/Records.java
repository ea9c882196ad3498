package io.github.ovcsort.internal.held;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.codec.ElementCodec;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.RecordView;

/** Weighs held elements, and turns them into records and back. What has no codec stays on the heap, as a handle. */
final class Records<T> {
    private static final int KEPT_BUFFER = 64 * Sizes.KIB;

    final ElementCodec<T> codec;

    private final RecordLimit limit;
    private final ByteSink sink;
    private final String subject;
    private int lastSize;

    /** The subject is what an error calls an element. */
    Records(ElementCodec<T> codec, SortConfig config, String subject) {
        this.subject = subject;
        this.codec = codec;
        this.limit = config.recordLimit();
        this.sink = limit.newSink();
    }

    Records(SortConfig config, String subject) {
        this(ElementCodec.forHeld(config.codecs(), config.memory()), config, subject);
    }

    /** The heap that the element takes as it is. */
    long weigh(T element) {
        try {
            sink.setSize(0);
            long weight = codec.weigh(element, sink);
            lastSize = sink.size();
            trim();
            return weight;
        } catch (ByteSink.Overflow overflow) {
            throw limit.overflowed(subject, overflow.needed());
        }
    }

    /** The size that the record of the element last weighed would have. */
    int lastSize() {
        return lastSize;
    }

    /** The element's record, valid until the next call. Its handles are held until the codec releases them. */
    ByteSink encode(T element) {
        try {
            trim();
            codec.encode(element, sink);
        } catch (ByteSink.Overflow overflow) {
            throw limit.overflowed(subject, overflow.needed());
        }
        if (sink.size() > limit.bytes()) {
            throw limit.tooLarge(subject + " takes ", sink.size());
        }
        return sink;
    }

    /** The same for a value that will be looked for by {@code equals}. The remedy ends the error if that cannot work. */
    ByteSink encodeEqual(T value, String remedy) {
        ByteSink record = encode(value);
        if (!value.equals(codec.decode(record.array(), 0, record.size()))) {
            throw new UnsupportedTypeException(
                    subject + ", a " + value.getClass().getTypeName() + ", does not equal its own"
                            + " copy, so it could never be found again. Give the class equals and hashCode, or "
                            + remedy + ".");
        }
        return record;
    }

    T decode(RecordView record) {
        return codec.decode(record.bytes, record.keyEnd, record.end);
    }

    /** Ends the last record, and gives up its room if it was large. */
    void trim() {
        sink.setSize(0);
        if (sink.room() > KEPT_BUFFER) {
            sink.trimTo(0);
        }
    }
}
