package io.github.ovcsort.internal.held;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.codec.ElementCodec;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.records.RecordLimit;
import java.util.HashMap;
import java.util.Map;

/** Turns held elements into records and back. Only an element that has to be stored can be refused. */
final class Records<T> {
    /** What an element is taken to need if it cannot be encoded. */
    private static final int UNKNOWN_SIZE = 256;

    /** A refusal is costly. A class that has had this many in a row is tried only once in as many elements. */
    private static final int REFUSALS = 64;

    private final ElementCodec<T> codec;
    private final RecordLimit limit;
    private final ByteSink sink;
    private final String subject;

    /** For each class, how many elements in a row have had their size guessed. */
    private final Map<Class<?>, Long> guesses = new HashMap<>();

    /** The subject is what an error calls an element. */
    Records(SortConfig settings, String subject) {
        this.subject = subject;
        this.codec = ElementCodec.builtIn(settings.codecs(), settings.memory());
        this.limit = settings.recordLimit();
        this.sink = limit.newSink();
    }

    /** The size of the element's record, or a guess if it has none. */
    long sizeOf(T element) {
        Long guessed = guesses.isEmpty() ? null : guesses.remove(element.getClass());
        long inARow = guessed == null ? 0 : guessed;
        if (inARow < REFUSALS || inARow % REFUSALS == 0) {
            try {
                write(element);
                return sink.size();
            } catch (UnsupportedTypeException refusedAgainIfItSpills) {
                // Its size is guessed below.
            } catch (ByteSink.Overflow overflow) {
                return overflow.needed();
            }
        }
        guesses.put(element.getClass(), inARow + 1);
        return UNKNOWN_SIZE;
    }

    /** The element's record, valid until the next call. */
    ByteSink encode(T element) {
        try {
            write(element);
        } catch (ByteSink.Overflow overflow) {
            throw limit.overflowed(subject, overflow.needed());
        }
        if (sink.size() > limit.bytes()) {
            throw limit.tooLarge(subject + " takes ", sink.size());
        }
        return sink;
    }

    private void write(T element) {
        sink.setSize(0);
        codec.encode(element, sink);
    }

    T decode(byte[] bytes, int from, int to) {
        return codec.decode(bytes, from, to);
    }

    /** Gives up the room that a large record took. */
    void trim() {
        sink.setSize(0);
        sink.trimTo(Sizes.KIB);
    }
}
