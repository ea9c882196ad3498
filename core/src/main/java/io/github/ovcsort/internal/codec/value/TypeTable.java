package io.github.ovcsort.internal.codec.value;



import io.github.ovcsort.internal.codec.UserCodecs;



import io.github.ovcsort.internal.codec.Catalog;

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
    public static final int NULL = 0;
    public static final int STRING = 1;
    public static final int FIRST_SCALAR = 2;
    public static final int FIRST_CLASS = FIRST_SCALAR + Scalar.values().length;
    public static final int MAX_SHARED = 256;
    public static final int MAX_SCHEMAS = 4096;

    private final UserCodecs userCodecs;
    private final boolean plainStrings;
    private final boolean plainScalars;
    private final Map<Class<?>, Entry> byClass = new ConcurrentHashMap<>(4);
    private final List<Shared> shared = new CopyOnWriteArrayList<>();
    private final Map<Object, Integer> schemaNumbers = new ConcurrentHashMap<>(4);
    private volatile Entry[] byNumber = new Entry[FIRST_CLASS + 8];
    private int nextNumber = FIRST_CLASS;

    /** The class of the first element, and so most likely of the others. */
    private volatile @Nullable Entry first;

    public record Entry(int number, Class<?> type, ValueCodec codec, boolean mutable) {}

    private record Shared(Object key, Object value) {}

    public TypeTable(UserCodecs userCodecs) {
        this.userCodecs = userCodecs;
        this.plainStrings = !userCodecs.covers(String.class);
        this.plainScalars = plainStrings && !Scalar.anyIsCoveredBy(userCodecs);
    }

    /** A table for reading what was written with another. */
    public TypeTable(UserCodecs userCodecs, Vocabulary vocabulary) {
        this(userCodecs);
        for (Class<?> type : vocabulary.classes()) {
            add(type, userCodecs.covers(type) ? userCodecs.readerFor(type) : Catalog.codecFor(type));
        }
        vocabulary.shared().forEach(value -> shared.add(new Shared(value, value)));
    }

    public synchronized Vocabulary vocabulary() {
        return new Vocabulary(
                Arrays.stream(byNumber, FIRST_CLASS, nextNumber)
                        .<Class<?>>map(Entry::type)
                        .toList(),
                shared.stream().map(Shared::value).toList());
    }

    /** Whether strings are left to the built-in codec. */
    public boolean hasPlainStrings() {
        return plainStrings;
    }

    /** Whether strings and all scalars are. */
    public boolean hasPlainScalars() {
        return plainScalars;
    }

    public Entry entryFor(Object value) {
        Class<?> type = value.getClass();
        Entry likely = first;
        if (likely != null && likely.type == type) {
            return likely;
        }
        Entry entry = byClass.get(type);
        return entry != null ? entry : add(value);
    }

    private Entry add(Object value) {
        Class<?> type = value.getClass();
        return add(type, userCodecs.covers(type) ? userCodecs.codecFor(value) : Catalog.codecFor(type));
    }

    private synchronized Entry add(Class<?> type, ValueCodec codec) {
        Entry known = byClass.get(type);
        if (known != null) {
            return known;
        }
        int number = codec instanceof Scalar scalar ? scalar.number() : nextNumber++;
        Entry entry = new Entry(number, type, codec, codec.isMutable());
        Entry[] entries = number < byNumber.length ? byNumber : Arrays.copyOf(byNumber, 2 * number);
        entries[number] = entry;
        byNumber = entries;
        byClass.put(type, entry);
        if (first == null) {
            first = entry;
        }
        return entry;
    }

    public Entry entry(int number) {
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
    public int shareSchema(Object schema, Class<?> holder) {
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

    public Object shared(int number) {
        return shared.get(number).value;
    }
}
