package io.github.ovcsort.internal.codec.value;




import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decodes an element as it arrives, to learn whether it will come back the same. A record can be rebuilt only by its
 * constructor, which is free to change its arguments, even in place. So the constructor is tried on copies.
 */
public final class RoundTripCheck {
    private RoundTripCheck() {}

    /** Throws a {@link Refusal} if the element in these bytes would change. */
    public static void run(TypeTable types, byte[] bytes, int from, int to) {
        if (!copyHasSameBytes(types, bytes, from, to)) {
            // That alone is no fault: the order of Set.of is not kept, for one. Each record now answers for itself.
            new ValueReader(types, bytes, from, true).read();
        }
    }

    private static boolean copyHasSameBytes(TypeTable types, byte[] bytes, int from, int to) {
        Object copy;
        try {
            copy = new ValueReader(types, bytes, from).read();
        } catch (RuntimeException failsAgainInTheAudit) {
            return false;
        }
        ByteSink again = new ByteSink();
        again.reserve(to - from);
        ValueWriter.writeElement(copy, types, again);
        return Arrays.equals(bytes, from, to, again.array(), 0, again.size());
    }

    public static byte[] bytesOf(@Nullable Object value, TypeTable types) {
        ByteSink sink = new ByteSink();
        ValueWriter.writeElement(value, types, sink);
        return Arrays.copyOf(sink.array(), sink.size());
    }
}
