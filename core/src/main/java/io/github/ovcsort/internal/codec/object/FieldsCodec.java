package io.github.ovcsort.internal.codec.object;

import io.github.ovcsort.internal.bytes.OutOfLine;
import io.github.ovcsort.internal.bytes.Rethrow;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the codecs of records and beans share. Method handles take far longer to build than to use, so a class is copied
 * by reflection until it has been met often, though not so often that the JIT compiler spends time on that.
 */
public abstract class FieldsCodec implements ValueCodec {
    public static final int USES_BEFORE_COMPILING = 4000;

    /** A handle takes at most 255 argument slots, and a long or a double needs two. */
    static final int MAX_FIELDS = 120;

    final List<Slot> slots = new ArrayList<>();
    volatile @Nullable Handles compiled;

    /** Threads may race on it, which only moves the moment of compiling. */
    private int uses;

    abstract Handles compile() throws ReflectiveOperationException;

    final void writeFields(Object value, ValueWriter out) {
        Handles handles = compiled;
        try {
            if (handles != null) {
                handles.writer().invokeExact(value, out);
            } else {
                OutOfLine.run(() -> writeByReflection(value, out));
            }
        } catch (Throwable failure) {
            throw Rethrow.asItIs(failure);
        }
    }

    private void writeByReflection(Object value, ValueWriter out) {
        for (Slot slot : slots) {
            slot.write(slot.get(value), out);
        }
        if (slots.size() <= MAX_FIELDS && ++uses >= USES_BEFORE_COMPILING) {
            try {
                compiled = compile();
            } catch (ReflectiveOperationException e) {
                throw Rethrow.asItIs(e);
            }
        }
    }
}
