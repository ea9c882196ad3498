package io.github.ovcsort.internal.codec;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.codec.value.References;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.RoundTripCheck;
import io.github.ovcsort.internal.codec.value.Strings;
import io.github.ovcsort.internal.codec.value.TypeTable;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import io.github.ovcsort.internal.codec.value.Vocabulary;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The codec of one sort. {@link ValueWriter} gives the format. Any number of threads may encode and decode.
 *
 * @param <T> the type of the elements
 */
public final class ElementCodec<T> {
    private final TypeTable types;

    /** A user's codec for whole elements, which then need no class number. */
    private final @Nullable ValueCodec whole;

    /** Null if no value can go by reference. */
    private final @Nullable References references;

    private ElementCodec(TypeTable types, @Nullable ValueCodec whole, @Nullable References references) {
        this.types = types;
        this.whole = whole;
        this.references = references;
    }

    /** The built-in codec, which gives way to those in {@code byClass} wherever their types occur. */
    public static <T> ElementCodec<T> builtIn(Map<Class<?>, UserCodec> byClass, long memory) {
        References references = byClass.containsValue(UserCodec.BY_REFERENCE) ? new References(memory) : null;
        return new ElementCodec<>(new TypeTable(new UserCodecs(byClass, false)), null, references);
    }

    /** The same for an operator that passes instances on. It refuses nothing: what it cannot copy goes by reference. */
    public static <T> ElementCodec<T> forHeld(Map<Class<?>, UserCodec> byClass, long memory) {
        return new ElementCodec<>(new TypeTable(new UserCodecs(byClass, true)), null, new References(memory));
    }

    /** This codec with one of the user's for whole elements. Only what lies in a stand-in can still go by reference. */
    public ElementCodec<T> forWhole(UserCodec codec) {
        return new ElementCodec<>(types, codec.forOneSort(true), codec.hasStandIns() ? references : null);
    }

    /**
     * Appends at least one byte, and holds the values that go by reference until the record is {@linkplain #release
     * released}. After a failure the sink may hold a part of the element.
     */
    public void encode(T element, ByteSink sink) {
        if (element instanceof String text && whole == null && references == null && types.hasPlainStrings()) {
            Strings.writeValue(text, sink); // No string takes more heap than the least that heapBytes counts.
            return;
        }
        int start = sink.size();
        ValueWriter out = write(element, sink, true);
        types.cover(sink.size() - start, out.heapOfCopy());
        if (references != null) {
            references.retain(out.references(), sink);
        }
    }

    /** Returns the most heap that an element takes as it is. The sink grows as by {@link #encode}, but nothing is held. */
    public long weigh(T element, ByteSink scratch) {
        ValueWriter out = write(element, scratch, false);
        long heap = out.heapOfOriginal();
        int ids = references == null ? 0 : Long.BYTES * out.references().size() + Integer.BYTES;
        scratch.reserve(ids);
        scratch.setSize(scratch.size() + ids);
        return heap;
    }

    private ValueWriter write(T element, ByteSink sink, boolean checked) {
        ValueWriter out = new ValueWriter(types, sink, whole == null ? element : null);
        try {
            if (whole != null) {
                whole.write(element, out);
            } else {
                out.writeElement();
            }
            if (checked && out.needsCheck()) {
                RoundTripCheck.run(out);
            }
        } catch (Refusal refusal) {
            if (!types.chooser().keepsRefused()) {
                throw Advice.on(refusal, out.enclosing());
            }
            out.keepElement();
        }
        return out;
    }

    /** Rebuilds an element from the bytes that one call of {@link #encode} appended. It keeps none of them. */
    @SuppressWarnings({"unchecked", "NullAway"}) // What was encoded was a T.
    public T decode(byte[] bytes, int from, int to) {
        List<References.Use> kept = references == null ? List.of() : references.get(References.idsOf(bytes, to));
        ValueReader in = new ValueReader(types, bytes, from, kept, false);
        try {
            return (T) (whole == null ? in.read() : whole.read(in));
        } catch (Refusal refusal) {
            throw Advice.on(refusal, List.of(new ValueReader(types, bytes, from, kept, false).readType()));
        }
    }

    /** The most heap that so many of the records encoded so far take once they are decoded. */
    public long heapBytes(long recordBytes, long records) {
        return types.heapBytes(recordBytes, records);
    }

    /** The values that are held by reference, or null if none can be. */
    public @Nullable References references() {
        return references;
    }

    /** The heap that those values count. */
    public long referenceBytes() {
        return references == null ? 0 : references.bytes();
    }

    /** Lets go of the values of the record that ends here. Call it once, when the record will not be decoded again. */
    public void release(byte[] bytes, int to) {
        if (references != null) {
            references.release(References.idsOf(bytes, to));
        }
    }

    public void releaseAll() {
        if (references != null) {
            references.releaseAll();
        }
    }

    /** Whether the user has a say in elements of this class. Any thread may ask. */
    public boolean replaces(Class<?> type) {
        return whole != null || types.chooser().covers(type);
    }

    /** What the bytes written so far refer to by number. */
    public Vocabulary vocabulary() {
        return types.vocabulary();
    }

    /** A codec that only decodes: the bytes of one that was set up like this one, and has this vocabulary. */
    public ElementCodec<T> decoderFor(Vocabulary vocabulary) {
        return new ElementCodec<>(types.readerOf(vocabulary), whole, null);
    }
}
