package io.github.ovcsort.internal.codec;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * What the records of one sort refer to by number: the classes that it has met, and the few objects that have
 * no bytes, such as comparators. So bytes can name no class but those of values that went in. The encoding thread adds to the table
 * while decoding threads read it.
 */
final class TypeTable {
    static final int NULL = 0;
    static final int STRING = 1;
    static final int MAX_SHARED = 256;

    private static final int FIRST_CLASS = 2;

    private final UserCodecs userCodecs;
    private final boolean plainStrings;
    private final Map<Class<?>, Entry> byClass = new IdentityHashMap<>(8);
    private final List<Shared> shared = new CopyOnWriteArrayList<>();
    private volatile Entry[] byNumber = new Entry[8];

    record Entry(int number, Class<?> type, ValueCodec codec, boolean mutable) {}

    private record Shared(Object key, Object value) {}

    TypeTable(UserCodecs userCodecs) {
        this.userCodecs = userCodecs;
        this.plainStrings = !userCodecs.covers(String.class);
    }

    /** Whether strings are left to the built-in codec. */
    boolean hasPlainStrings() {
        return plainStrings;
    }

    Entry entryFor(Object value) {
        Entry entry = byClass.get(value.getClass());
        return entry != null ? entry : add(value);
    }

    private Entry add(Object first) {
        Class<?> type = first.getClass();
        ValueCodec codec = userCodecs.covers(type) ? userCodecs.codecFor(first) : Catalog.codecFor(type);
        Entry entry = new Entry(FIRST_CLASS + byClass.size(), type, codec, codec.isMutable());
        Entry[] entries = entry.number < byNumber.length ? byNumber : Arrays.copyOf(byNumber, 2 * entry.number);
        entries[entry.number] = entry;
        byNumber = entries;
        byClass.put(type, entry);
        return entry;
    }

    Entry entry(int number) {
        return byNumber[number];
    }

    /** Keeps an object for copies to share with their originals, once for all equal keys, and returns its number. */
    int share(Object key, Object value, Class<?> holder) {
        for (int number = 0; number < shared.size(); number++) {
            if (shared.get(number).key.equals(key)) {
                return number;
            }
        }
        if (shared.size() == MAX_SHARED) {
            throw new Refusal(
                    holder,
                    "passes the limit of " + MAX_SHARED + " different comparators and Class objects in one sort."
                            + " Sorted collections can share a comparator that is in a static field");
        }
        shared.add(new Shared(key, value));
        return shared.size() - 1;
    }

    Object shared(int number) {
        return shared.get(number).value;
    }
}
