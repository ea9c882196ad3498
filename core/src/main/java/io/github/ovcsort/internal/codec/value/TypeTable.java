package io.github.ovcsort.internal.codec.value;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * What the records of one sort refer to by number: the classes that it has met, and the few objects that have
 * no bytes, such as comparators and schemas. So bytes can name no class but those of values that went in.
 * Any number of threads may use it.
 */
public final class TypeTable {
    static final int NULL = 0;
    public static final int STRING = 1;
    static final int REFERENCE = 2;
    static final int FIRST_SCALAR = 3;
    static final int FIRST_CLASS = FIRST_SCALAR + Scalars.all().size();
    public static final int MAX_SHARED = 256;
    public static final int MAX_SCHEMAS = 4096;

    /** The heap that any decoded element counts besides its bytes, and the least that each of those counts. */
    private static final int HEAP_PER_ELEMENT = 64 * Heap.SCALE;

    private static final int LEAST_HEAP_PER_BYTE = 3;

    /** Chooses the codec of each class. */
    public interface Chooser {
        /** Whether the user has a say in this class. */
        boolean covers(Class<?> type);

        /** It is given the first value of the class, or null by a table that only reads. */
        ValueCodec codecFor(Class<?> type, @Nullable Object first);

        /** Whether a value that no codec takes goes by reference, and is not refused. */
        boolean keepsRefused();
    }

    private final Chooser chooser;
    private final boolean plainStrings;
    private final boolean plainScalars;
    private final Map<Class<?>, Entry> byClass = new ConcurrentHashMap<>(4);
    private final List<Shared> shared = new CopyOnWriteArrayList<>();
    private final Map<Object, Integer> schemaNumbers = new ConcurrentHashMap<>(4);
    private volatile Entry[] byNumber = new Entry[FIRST_CLASS + 8];
    private int nextNumber = FIRST_CLASS;
    private volatile int heapPerByte = LEAST_HEAP_PER_BYTE;

    /** The class of the first element, and so most likely of the others. */
    private volatile @Nullable Entry first;

    /** A class, with its codec's answers about it. */
    public record Entry(int number, Class<?> type, ValueCodec codec, boolean mutable, int heapBytes) {
        Entry(int number, Class<?> type, ValueCodec codec) {
            this(number, type, codec, codec.isMutable(), codec.heapBytes(type));
        }
    }

    private record Shared(Object key, Object value) {}

    public TypeTable(Chooser chooser) {
        this.chooser = chooser;
        this.plainStrings = !chooser.covers(String.class);
        boolean plain = plainStrings;
        for (Entry scalar : Scalars.all()) {
            byNumber[scalar.number] = scalar;
            plain &= !chooser.covers(scalar.type);
        }
        this.plainScalars = plain;
    }

    /** A table for reading what was written with another that had the same chooser. */
    public TypeTable readerOf(Vocabulary vocabulary) {
        TypeTable reader = new TypeTable(chooser);
        vocabulary.classes().forEach(type -> reader.add(type, chooser.codecFor(type, null)));
        vocabulary.shared().forEach(value -> reader.shared.add(new Shared(value, value)));
        reader.heapPerByte = vocabulary.heapPerByte();
        return reader;
    }

    public synchronized Vocabulary vocabulary() {
        List<Class<?>> classes = Arrays.stream(byNumber, FIRST_CLASS, nextNumber)
                .<Class<?>>map(Entry::type)
                .toList();
        return new Vocabulary(classes, shared.stream().map(Shared::value).toList(), heapPerByte);
    }

    public Chooser chooser() {
        return chooser;
    }

    /** The most heap that so many of the records written so far take once decoded, with their places in a list. */
    public long heapBytes(long recordBytes, long records) {
        return heapPerByte * recordBytes + HEAP_PER_ELEMENT * records;
    }

    /** Makes {@link #heapBytes} cover one more record. */
    public void cover(int recordBytes, long heapBytes) {
        if (heapBytes + Heap.ITEM > heapBytes(recordBytes, 1)) {
            synchronized (this) {
                heapPerByte = (int) Math.max(heapPerByte, (heapBytes + Heap.ITEM - HEAP_PER_ELEMENT) / recordBytes + 1);
            }
        }
    }

    /** Whether strings are left to the built-in codec. */
    public boolean hasPlainStrings() {
        return plainStrings;
    }

    /** Whether strings and all scalars are. */
    public boolean hasPlainScalars() {
        return plainScalars;
    }

    Entry entryFor(Object value) {
        Class<?> type = value.getClass();
        Entry likely = first;
        if (likely != null && likely.type == type) {
            return likely;
        }
        Entry entry = byClass.get(type);
        return entry != null ? entry : add(type, chooser.codecFor(type, value));
    }

    private synchronized Entry add(Class<?> type, ValueCodec codec) {
        Entry known = byClass.get(type);
        if (known != null) {
            return known;
        }
        Entry scalar = chooser.covers(type) ? null : Scalars.of(type);
        int number = codec instanceof ByReference ? REFERENCE : scalar != null ? scalar.number : nextNumber++;
        Entry entry = new Entry(number, type, codec);
        Entry[] entries = number < byNumber.length ? byNumber : Arrays.copyOf(byNumber, 2 * number);
        entries[number] = entry;
        byNumber = entries;
        byClass.put(type, entry);
        if (first == null) {
            first = entry;
        }
        return entry;
    }

    Entry entry(int number) {
        return byNumber[number];
    }

    /** Keeps an object for copies to share with their originals, once for all equal keys, and returns its number. */
    public synchronized int share(Object key, Object value, Class<?> holder) {
        for (int number = 0; number < shared.size(); number++) {
            if (shared.get(number).key.equals(key)) {
                return number;
            }
        }
        if (shared.size() - schemaNumbers.size() == MAX_SHARED) {
            throw new Refusal(
                    holder,
                    "passes the limit of " + MAX_SHARED + " different comparators and Class objects in one sort."
                            + " Sorted collections can share a comparator that is in a static field");
        }
        shared.add(new Shared(key, value));
        return shared.size() - 1;
    }

    /** Shares what describes many values. Unlike a comparator it has a hash code, so a known one takes no lock. */
    int shareSchema(Object schema, Class<?> holder) {
        Integer number = schemaNumbers.get(schema);
        return number != null ? number : addSchema(schema, holder);
    }

    private synchronized int addSchema(Object schema, Class<?> holder) {
        return schemaNumbers.computeIfAbsent(schema, added -> {
            if (schemaNumbers.size() == MAX_SCHEMAS) {
                throw new Refusal(
                        holder,
                        "passes the limit of " + MAX_SCHEMAS + " different schemas and descriptors in one sort."
                                + " Build each one once, and use it for all its elements");
            }
            shared.add(new Shared(added, added));
            return shared.size() - 1;
        });
    }

    Object shared(int number) {
        return shared.get(number).value;
    }
}
