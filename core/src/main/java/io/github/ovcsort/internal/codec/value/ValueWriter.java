package io.github.ovcsort.internal.codec.value;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes one element and all that it holds, and adds up the heap that they take.
 *
 * <pre>
 * value  = NULL | STRING text | REFERENCE | number body
 * number = varint: the place of the value's class in the sort's {@link TypeTable}
 * body   = whatever that class's {@link ValueCodec} writes, which may include further values
 * </pre>
 *
 * Every value takes at least a byte, so the sink's ceiling also bounds the time that shared references can cost.
 */
public final class ValueWriter {
    /** The most values that may lie one inside another. It leaves room to spare on a stack of 512 KiB. */
    public static final int MAX_DEPTH = 200;

    /** A bean with more data of its own is a message, and no handle. */
    private static final int LARGEST_HANDLE = Sizes.KIB;

    /** No more of a value is walked to weigh it. */
    private static final long LONGEST_WALK = 1024L * Sizes.MIB;

    private final TypeTable types;
    private final ByteSink sink;
    private final int start;
    private final @Nullable Object element;
    private @Nullable Holder holders;
    private List<References.Use> references = List.of();
    private long copyHeap;
    private long spareHeap;
    private int mutableValues;
    private boolean needsCheck;
    private boolean inBean;
    private boolean holdsItself;

    /** A value inside the element that is being written, and those that it lies in. */
    private record Holder(Object value, int depth, @Nullable Holder outer) {}

    public ValueWriter(TypeTable types, ByteSink sink, @Nullable Object element) {
        this.types = types;
        this.sink = sink;
        this.start = sink.size();
        this.element = element;
    }

    public ValueWriter writeElement() {
        if (element == null || (element instanceof String && types.hasPlainStrings())) {
            write(element);
        } else {
            TypeTable.Entry entry = types.entryFor(element);
            writeClass(entry);
            entry.codec().write(element, this);
        }
        return this;
    }

    /** Writes any value, to be read by {@link ValueReader#read}. */
    public void write(@Nullable Object value) {
        if (value == null) {
            sink.writeByte(TypeTable.NULL);
        } else if (value instanceof String text && types.hasPlainStrings()) {
            writeString(text);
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

    /** Writes a string as a value, in a sort that has no codec of the user's for strings. */
    public void writeString(String text) {
        copyHeap += Strings.writeValue(text, sink);
    }

    /** Starts a value, whose body must follow. */
    public void writeClass(TypeTable.Entry entry) {
        writeCount(entry.number());
        copyHeap += entry.heapBytes();
        mutableValues += entry.mutable() ? 1 : 0;
    }

    private void writeByClass(Object value) {
        TypeTable.Entry entry = types.entryFor(value);
        if (entry.number() < TypeTable.FIRST_CLASS) {
            writeClass(entry);
            entry.codec().write(value, this);
        } else if (inBean || !types.chooser().keepsRefused()) {
            writeHolder(value, entry);
        } else {
            writeOrKeep(value, entry, entry.codec().mayBeHandle());
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void writeHolder(Object value, TypeTable.Entry entry) {
        Holder outer = holders;
        holdsItself |= value == element;
        boolean cycle = holdsItself;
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
        holders = new Holder(value, depth, outer);
        writeClass(entry);
        entry.codec().write(value, this);
        holders = outer;
    }

    /**
     * Writes a value, or keeps it by reference if it is refused. A small bean that reaches anything live is kept whole:
     * it is likely an acknowledgement, and a copy of that would update a copy of its consumer's state.
     */
    private void writeOrKeep(Object value, TypeTable.Entry entry, boolean asBean) {
        int size = sink.size();
        int kept = references.size();
        long heap = copyHeap;
        Holder outer = holders;
        try {
            inBean = asBean;
            writeHolder(value, entry);
            inBean = false;
        } catch (Refusal refusal) {
            if (holdsItself) {
                throw refusal;
            }
            rewind(size, kept, heap);
            holders = outer;
            long own = asBean ? Heap.ofOwnData(value, LARGEST_HANDLE) : Heap.of(value, LONGEST_WALK);
            if (asBean && own >= LARGEST_HANDLE) {
                writeOrKeep(value, entry, false);
            } else {
                writeCount(TypeTable.REFERENCE);
                keep(value, own);
            }
        }
    }

    /** After a refusal, the classes of the values that were being written, from the element inward. */
    public List<Class<?>> enclosing() {
        List<Class<?>> classes = new ArrayList<>();
        for (Holder holder = holders; holder != null; holder = holder.outer) {
            classes.add(0, holder.value.getClass());
        }
        if (element != null) {
            classes.add(0, element.getClass());
        }
        return classes;
    }

    /** Takes back all that has been written and keeps the whole element by reference. */
    public void keepElement() {
        rewind(start, 0, 0);
        writeCount(TypeTable.REFERENCE);
        keep(requireNonNull(element), Heap.of(element, LONGEST_WALK));
    }

    private void rewind(int size, int kept, long heap) {
        sink.setSize(size);
        references = new ArrayList<>(references.subList(0, kept));
        copyHeap = heap;
        inBean = false;
    }

    void keep(Object value, ByReference why) {
        if (why == ByReference.UNASKED && inBean) {
            throw new Refusal(value.getClass(), "makes a handle of the bean that holds it");
        }
        keep(value, why == ByReference.ASKED ? 0 : Heap.ofOwnData(value, LONGEST_WALK));
    }

    private void keep(Object value, long ownBytes) {
        references = references.isEmpty() ? new ArrayList<>(2) : references;
        references.add(new References.Use(value, Heap.SCALE * (References.BYTES_EACH + ownBytes)));
    }

    /** The values that have been kept by reference, in the order of their places. */
    public List<References.Use> references() {
        return references;
    }

    /** Counts heap that a value and its copy take besides their bytes. */
    public void addHeap(long bytes) {
        copyHeap += bytes;
    }

    /** Counts heap that only the original takes, such as unused room. */
    public void addSpareHeap(long bytes) {
        spareHeap += bytes;
    }

    /** The most heap that decoding builds. */
    public long heapOfCopy() {
        return sink.size() - start + Heap.SCALE * copyHeap;
    }

    /** The most heap that the element takes as it is. */
    public long heapOfOriginal() {
        long bytes = heapOfCopy() + spareHeap;
        for (References.Use use : references) {
            bytes += use.bytes();
        }
        return bytes;
    }

    public void writeBoolean(boolean value) {
        sink.writeByte(value ? 1 : 0);
    }

    public void writeInt(int value) {
        sink.writeInt(value);
    }

    public void writeLong(long value) {
        sink.writeLong(value);
    }

    public void writeFloat(float value) {
        sink.writeInt(Float.floatToRawIntBits(value));
    }

    public void writeDouble(double value) {
        sink.writeLong(Double.doubleToRawLongBits(value));
    }

    /** Writes a number that is not negative. */
    public void writeCount(int count) {
        if (count < 0x80) {
            sink.writeByte(count);
        } else {
            sink.writeVarLong(count);
        }
    }

    /** Writes how many items follow, and counts the heap that holds each. */
    public void writeSize(int items, int bytesEach) {
        writeCount(items);
        copyHeap += (long) items * bytesEach;
    }

    /** Writes a number in fewer bytes the nearer it is to zero. */
    public void writeSigned(long value) {
        sink.writeVarLong((value << 1) ^ (value >> 63));
    }

    /** Writes the contents of an array. Its header is for the caller to count. */
    public void writeBytes(byte[] bytes) {
        writeCount(bytes.length);
        sink.write(bytes, 0, bytes.length);
    }

    /** Writes text that is never null, and counts a string for it. */
    public void writeText(String text) {
        copyHeap += Strings.write(text, sink);
    }

    /** Writes a reference to an object that has no bytes, such as a comparator. The copy will share it. */
    public void writeShared(Object value, Class<?> holder) {
        writeCount(types.share(value, value, holder));
    }

    /** Writes a reference to a schema or the like, which the sort keeps once. {@link ValueReader#readShared} reads it. */
    public void writeSchema(Object schema, Class<?> holder) {
        writeCount(types.shareSchema(schema, holder));
    }

    public ByteSink sink() {
        return sink;
    }

    int start() {
        return start;
    }

    public TypeTable types() {
        return types;
    }

    /** How many of the values so far could be changed in place. */
    public int mutableValues() {
        return mutableValues;
    }

    /** Notes that only a {@link RoundTripCheck} can show that the element will come back the same. */
    public void askForCheck() {
        needsCheck = true;
    }

    public boolean needsCheck() {
        return needsCheck;
    }
}
