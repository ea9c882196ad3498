package io.github.ovcsort.internal.codec;

import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * What the records of one sort refer to by number: the classes that it has met, and the comparators of its sorted
 * collections. So bytes can name no class but those of values that went in. The encoding thread adds to the table
 * while decoding threads read it.
 */
final class TypeTable {
    static final int NULL = 0;
    static final int STRING = 1;
    static final int MAX_COMPARATORS = 256;

    private static final int FIRST_CLASS = 2;

    private final UserCodecs userCodecs;
    private final boolean plainStrings;
    private final Map<Class<?>, Entry> byClass = new IdentityHashMap<>(8);
    private final List<Comparator<?>> comparators = new CopyOnWriteArrayList<>();
    private volatile Entry[] byNumber = new Entry[8];

    record Entry(int number, Class<?> type, ValueCodec codec) {}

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
        Entry entry = new Entry(FIRST_CLASS + byClass.size(), type, codec);
        Entry[] entries = entry.number < byNumber.length ? byNumber : Arrays.copyOf(byNumber, 2 * entry.number);
        entries[entry.number] = entry;
        byNumber = entries;
        byClass.put(type, entry);
        return entry;
    }

    Entry entry(int number) {
        return byNumber[number];
    }

    /** A comparator is code and has no bytes, so the copy of a collection shares the original's. */
    @SuppressWarnings("ReferenceEquality")
    int numberOf(Comparator<?> comparator, Class<?> collection) {
        for (int number = 0; number < comparators.size(); number++) {
            if (comparators.get(number) == comparator || comparators.get(number).equals(comparator)) {
                return number;
            }
        }
        if (comparators.size() == MAX_COMPARATORS) {
            throw new Refusal(
                    collection,
                    "has a comparator of its own, past the limit of " + MAX_COMPARATORS
                            + " for one sort. Let the collections share a comparator in a static field");
        }
        comparators.add(comparator);
        return comparators.size() - 1;
    }

    Comparator<?> comparator(int number) {
        return comparators.get(number);
    }
}
