package io.github.ovcsort.internal.codec.value;






import io.github.ovcsort.internal.bytes.ByteSink;
import org.jspecify.annotations.Nullable;

/**
 * Writes one element and all that it holds.
 *
 * <pre>
 * value  = NULL | STRING text | number body
 * number = varint: that of a {@link Scalar}, or else the place of the value's class in the sort's {@link TypeTable}
 * body   = whatever that class's {@link ValueCodec} writes, which may include further values
 * </pre>
 *
 * Every value takes at least a byte, so the sink's ceiling also bounds the time that shared references can cost.
 */
public final class ValueWriter {
    /** The most values that may lie one inside another. It leaves room to spare on a stack of 512 KiB. */
    public static final int MAX_DEPTH = 200;

    private final TypeTable types;
    private final ByteSink sink;
    private final @Nullable Object element;
    private @Nullable Holder holders;
    private int mutableValues;
    private boolean needsRehearsal;

    /** A value inside the element that is being written, and those that it lies in. */
    private record Holder(Object value, int depth, @Nullable Holder outer) {}

    private ValueWriter(TypeTable types, ByteSink sink, @Nullable Object element) {
        this.types = types;
        this.sink = sink;
        this.element = element;
    }

    /** Writes an element, and returns whether it needs a {@link Rehearsal}. */
    public static boolean writeElement(@Nullable Object element, TypeTable types, ByteSink sink) {
        if (element instanceof String text && types.hasPlainStrings()) {
            Strings.writeValue(text, sink);
            return false;
        }
        ValueWriter out = new ValueWriter(types, sink, element);
        if (element == null) {
            out.write(null);
        } else {
            out.begin(element).write(element, out);
        }
        return out.needsRehearsal;
    }

    public ByteSink sink() {
        return sink;
    }

    /** Writes any value, to be read by {@link ValueReader#read}. */
    public void write(@Nullable Object value) {
        if (value == null) {
            sink.writeByte(TypeTable.NULL);
        } else if (value instanceof String text && types.hasPlainStrings()) {
            Strings.writeValue(text, sink);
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

    /** Writes a value's class number, and returns the codec for its body. */
    private ValueCodec begin(Object value) {
        TypeTable.Entry entry = types.entryFor(value);
        writeClass(entry.number(), entry.mutable());
        return entry.codec();
    }

    public void writeClass(int number, boolean mutable) {
        writeCount(number);
        if (mutable) {
            mutableValues++;
        }
    }

    private void writeByClass(Object value) {
        ValueCodec codec = begin(value);
        if (codec instanceof Scalar scalar) {
            scalar.write(value, this);
            return;
        }
        Holder outer = holders;
        holders = enter(value, outer);
        codec.write(value, this);
        holders = outer;
    }

    @SuppressWarnings("ReferenceEquality")
    private Holder enter(Object value, @Nullable Holder outer) {
        boolean cycle = value == element;
        for (Holder holder = outer; holder != null; holder = holder.outer) {
            cycle |= value == holder.value;
        }
        if (cycle) {
            throw new Refusal(value.getClass(), "holds itself, and a cycle has no end to copy");
        }
        int depth = outer == null ? 2 : outer.depth + 1; // The element is at depth 1.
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

    public void writeText(String text) {
        Strings.write(text, sink);
    }

    /** Writes a reference to an object that has no bytes, such as a comparator. The copy will share it. */
    public void writeShared(Object value, Class<?> holder) {
        writeCount(types.share(value, value, holder));
    }

    /** Writes a reference to a schema or the like, which the sort keeps once. {@link ValueReader#readShared} reads it. */
    public void writeSchema(Object schema, Class<?> holder) {
        writeCount(types.shareSchema(schema, holder));
    }

    public TypeTable types() {
        return types;
    }

    /** How many of the values so far could be changed in place. */
    public int mutableValues() {
        return mutableValues;
    }

    /** Notes that only a {@link Rehearsal} can show that the element will come back the same. */
    public void askForRehearsal() {
        needsRehearsal = true;
    }
}
