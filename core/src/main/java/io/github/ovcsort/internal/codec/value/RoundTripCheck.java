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

    /** Throws a {@link Refusal} if the element that has been written would change. */
    public static void run(ValueWriter written) {
        Object copy;
        try {
            copy = read(written, false);
        } catch (RuntimeException failsAgainInTheAudit) {
            copy = null;
        }
        if (copy == null || !isSame(written, write(copy, written.types()))) {
            // That alone is no fault: the order of Set.of is not kept, for one. Each record now answers for itself.
            read(written, true);
        }
    }

    private static @Nullable Object read(ValueWriter from, boolean auditing) {
        return new ValueReader(from.types(), from.sink().array(), from.start(), from.references(), auditing).read();
    }

    /** Writes a value as it is now, to be compared later. */
    public static ValueWriter write(@Nullable Object value, TypeTable types) {
        ValueWriter out = new ValueWriter(types, new ByteSink(), value);
        try {
            out.writeElement();
        } catch (Refusal refusal) {
            if (!types.chooser().keepsRefused()) {
                throw refusal;
            }
            out.keepElement();
        }
        return out;
    }

    public static boolean isSame(ValueWriter a, ValueWriter b) {
        return a.references().equals(b.references())
                && Arrays.equals(
                        a.sink().array(),
                        a.start(),
                        a.sink().size(),
                        b.sink().array(),
                        b.start(),
                        b.sink().size());
    }
}
