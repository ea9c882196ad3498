package io.github.ovcsort.internal.codec;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import org.jspecify.annotations.Nullable;

/**
 * A user's two functions, and the rules for calling them.
 *
 * @param hasStandIns whether they turn a value into another one, and not into bytes
 */
public record UserCodec(Call encoder, Call decoder, boolean hasStandIns) {
    /** Stands among the user's codecs for a class that goes by reference. Its functions are never called. */
    public static final UserCodec BY_REFERENCE = new UserCodec(value -> null, bytes -> null, false);

    /** One of the functions. */
    public interface Call {
        @Nullable
        Object apply(Object argument) throws Exception;
    }

    Object encode(Object value) {
        Object stored;
        try {
            stored = encoder.apply(value);
        } catch (Exception e) {
            throw unchecked("encode a " + value.getClass().getTypeName(), e);
        }
        if (stored == null) {
            throw new SortException("The codec's encoder returned null for a "
                    + value.getClass().getTypeName() + ". It must return "
                    + (hasStandIns ? "a stand-in." : "an array, which may be empty."));
        }
        return stored;
    }

    /** Bytes must be a copy, because values such as Protobuf's may keep the array that they were parsed from. */
    Object decode(Object stored) {
        Object value;
        try {
            value = decoder.apply(stored);
        } catch (Exception e) {
            throw unchecked("decode what it had encoded", e);
        }
        if (value == null) {
            throw new SortException("The codec's decoder returned null. It must return the value that was encoded.");
        }
        return value;
    }

    private static RuntimeException unchecked(String attempt, Exception failure) {
        if (failure instanceof RuntimeException asItIs) {
            return asItIs;
        }
        if (failure instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
        return new SortException("The codec failed to " + attempt + ": " + Refusal.describe(failure), failure);
    }

    /** @param keepsClass whether a copy is known to be of its original's class */
    ValueCodec forOneSort(boolean keepsClass) {
        return new InUse(keepsClass);
    }

    /** Only the user knows what the decoder builds. So some values are measured, and the rest count in their ratio. */
    private final class InUse implements ValueCodec {
        private static final int SAMPLE_EVERY = 64;
        private static final int LEAST_HEAP_PER_BYTE = 2;
        private static final int MOST_HEAP_PER_BYTE = 64;

        private final boolean keepsClass;
        private long sampledBytes = 1;
        private long sampledHeap;
        private volatile double heapPerByte;

        /** Threads may race on it, which only moves the samples. */
        private long uses;

        InUse(boolean keepsClass) {
            this.keepsClass = keepsClass;
        }

        @Override
        public void write(Object value, ValueWriter out) {
            int start = out.sink().size();
            if (hasStandIns) {
                out.write(encode(value));
            } else {
                out.writeBytes((byte[]) encode(value));
            }
            long bytes = (long) out.sink().size() - start;
            if (uses++ < SAMPLE_EVERY || uses % SAMPLE_EVERY == 0) {
                sample(bytes, Heap.of(value, MOST_HEAP_PER_BYTE * bytes));
            }
            out.addHeap((long) (heapPerByte * bytes));
            if (!keepsClass) {
                out.askForCheck(); // The other class may not fit the field.
            }
        }

        private synchronized void sample(long bytes, long heap) {
            // Older samples fade, since a stream's values may change.
            sampledBytes += bytes - sampledBytes / SAMPLE_EVERY;
            sampledHeap += Math.min(heap, MOST_HEAP_PER_BYTE * bytes) - sampledHeap / SAMPLE_EVERY;
            heapPerByte = Math.max(LEAST_HEAP_PER_BYTE, (double) sampledHeap / sampledBytes);
        }

        @Override
        public Object read(ValueReader in) {
            return decode(hasStandIns ? requireNonNull(in.read()) : in.readBytes());
        }

        /** What becomes of these values is the user's affair, and a round trip would run the user's codec twice. */
        @Override
        public boolean isMutable() {
            return false;
        }
    }
}
