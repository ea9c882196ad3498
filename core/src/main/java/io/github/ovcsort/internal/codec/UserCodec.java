package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.codec.value.Refusal;

import io.github.ovcsort.error.SortException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A user's two functions, and the rules for calling them. */
public abstract class UserCodec {
    protected abstract byte @Nullable [] encode(Object value) throws Exception;

    protected abstract @Nullable Object decode(byte[] bytes) throws Exception;

    final byte[] toBytes(Object value) {
        byte[] bytes;
        try {
            bytes = encode(value);
        } catch (Exception e) {
            throw unchecked("encode a " + value.getClass().getTypeName(), e);
        }
        if (bytes == null) {
            throw new SortException("The codec's encoder returned null for a "
                    + value.getClass().getTypeName() + ". It must return an array, which may be empty.");
        }
        return bytes;
    }

    /** The decoder gets a copy, because values such as Protobuf's may keep the array that they were parsed from. */
    final Object fromBytes(byte[] bytes, int from, int to) {
        Object value;
        try {
            value = decode(Arrays.copyOfRange(bytes, from, to));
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
}
