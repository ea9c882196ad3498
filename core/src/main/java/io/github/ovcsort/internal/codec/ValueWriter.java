package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes one element and all that it holds.
 *
 * <pre>
 * value  = NULL | STRING text | number body
 * number = varint: the place of the value's class in the sort's {@link TypeTable}
 * body   = whatever that class's {@link ValueCodec} writes, which may include further values
 * </pre>
 *
 * Every value takes at least a byte, so the sink's ceiling also bounds the time that shared references can cost.
 */
public final class ValueWriter {
    /** The most values that may lie one inside another. It leaves room to spare on a stack of 512 KiB. */
    static final int MAX_DEPTH = 200;

    private final TypeTable types;
    private final ByteSink sink;
    private @Nullable Holder holders;
    private boolean comparing;

    /** A value that is being written, and those that it lies in. */
    private record Holder(Object value, int depth, @Nullable Holder outer) {}

    ValueWriter(TypeTable types, ByteSink sink) {
        this.types = types;
        this.sink = sink;
    }

    public ByteSink sink() {
        return sink;
    }

    /** Writes any value, to be read by {@link ValueReader#read}. */
    public void write(@Nullable Object value) {
        if (value == null) {
            sink.writeByte(TypeTable.NULL);
        } else if (value instanceof String text && types.hasPlainStrings()) {
            sink.writeByte(TypeTable.STRING);
            Strings.write(text, sink);
        } else {
            writeByClass(value);
        }
    }

    /** Writes any value, and names the field that holds it if it is refused. */
    public void writeField(String name, @Nullable Object value) {
        try {
            write(value);
        } catch (Refusal refusal) {
            throw refusal.in(name);
        }
    }

    private void writeByClass(Object value) {
        TypeTable.Entry entry = types.entryFor(value);
        writeCount(entry.number());
        if (entry.codec() instanceof Scalar scalar) {
            scalar.write(value, this);
            return;
        }
        Holder outer = holders;
        holders = enter(value, outer);
        entry.codec().write(value, this);
        holders = outer;
    }

    private static Holder enter(Object value, @Nullable Holder outer) {
        for (Holder holder = outer; holder != null; holder = holder.outer) {
            if (holder.value == value) {
                throw new Refusal(value.getClass(), "holds itself, and a cycle has no end to copy");
            }
        }
        int depth = outer == null ? 1 : outer.depth + 1;
        if (depth > MAX_DEPTH) {
            throw new Refusal(value.getClass(), "lies deeper than the limit of " + MAX_DEPTH + " levels");
        }
        return new Holder(value, depth, outer);
    }

    /** Writes a number that is not negative. */
    public void writeCount(int count) {
        if (count < 0x80) {
            sink.writeByte(count);
        } else {
            sink.writeVarLong(count);
        }
    }

    /** Writes a number in fewer bytes the nearer it is to zero. */
    public void writeSigned(long value) {
        sink.writeVarLong((value << 1) ^ (value >> 63));
    }

    public void writeBytes(byte[] bytes) {
        writeCount(bytes.length);
        sink.write(bytes, 0, bytes.length);
    }

    TypeTable types() {
        return types;
    }

    /** Whether the bytes are only for {@link #writesAlike}. Codecs then skip their checks, which would multiply. */
    boolean isComparing() {
        return comparing;
    }

    /** Whether two values have the same bytes. It leaves the sink as it was. */
    boolean writesAlike(@Nullable Object one, @Nullable Object other) {
        int start = sink.size();
        comparing = true;
        write(one);
        byte[] first = Arrays.copyOfRange(sink.array(), start, sink.size());
        sink.setSize(start);
        write(other);
        boolean alike = Arrays.equals(first, 0, first.length, sink.array(), start, sink.size());
        sink.setSize(start);
        comparing = false;
        return alike;
    }
}
