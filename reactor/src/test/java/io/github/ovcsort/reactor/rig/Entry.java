package io.github.ovcsort.reactor.rig;

import io.github.ovcsort.KeyType;
import io.github.ovcsort.SortKey;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** An element for comparisons with an oracle. Few values, so that keys tie; some nulls; texts that agree for several units. */
public record Entry(Integer number, String text, Instant time, int id, String filler) {
    /** The kinds of key. */
    public enum Key {
        NUMBER(SortKey.asc(Entry::number), Entry::number),
        DESCENDING(SortKey.<Entry>desc(Entry::text).nullsFirst(), Entry::text),
        TWO_COLUMNS(SortKey.<Entry>asc(Entry::text).thenDesc(Entry::number), Entry::text, Entry::number),
        COMPARED_FIRST(
                SortKey.<Entry, String>asc(Entry::text, KeyType.comparing(Comparator.comparing(String::length)))
                        .thenAsc(Entry::number),
                Entry::text,
                Entry::number),
        COMPARED_SECOND(
                SortKey.<Entry>desc(Entry::number)
                        .thenAsc(Entry::text, KeyType.comparing(Comparator.<String>reverseOrder())),
                Entry::number,
                Entry::text),
        WHOLE(SortKey.comparing(Comparator.comparingInt(entry -> entry.id() % 500)), entry -> entry);

        @SuppressWarnings("ImmutableEnumChecker") // A key is immutable.
        public final SortKey<Entry> sortKey;

        @SuppressWarnings("ImmutableEnumChecker")
        public final Comparator<Entry> order;

        @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list of pure functions.
        private final List<Function<Entry, Object>> columns;

        @SafeVarargs
        @SuppressWarnings("varargs")
        Key(SortKey<Entry> sortKey, Function<Entry, Object>... columns) {
            this.sortKey = sortKey;
            this.order = sortKey.comparator();
            this.columns = List.of(columns);
        }

        public Object[] valuesOf(Entry entry) {
            return columns.stream().map(column -> column.apply(entry)).toArray();
        }

        public boolean canMatch(Entry entry) {
            return !Arrays.asList(valuesOf(entry)).contains(null);
        }

        /** Compares by the first column alone. */
        public int compareFirst(Entry a, Entry b) {
            boolean startsWithText = this == TWO_COLUMNS || this == COMPARED_FIRST;
            Entry alike = new Entry(
                    startsWithText ? a.number : b.number, this == COMPARED_SECOND ? a.text : b.text, b.time, b.id, "");
            return order.compare(a, alike);
        }

        public List<Entry> sorted(List<Entry> entries) {
            return entries.stream().sorted(order).toList();
        }
    }

    public static List<Entry> list(Random random, int count, int values) {
        return IntStream.range(0, count)
                .mapToObj(id -> new Entry(
                        random.nextInt(12) == 0 ? null : (random.nextInt(values) - 3) * 1000,
                        random.nextInt(12) == 0
                                ? null
                                : "prefix".repeat(random.nextInt(4)) + random.nextInt(1 + values / 8),
                        random.nextInt(30) == 0 ? null : Instant.ofEpochMilli(250L * random.nextInt(40) - 3000),
                        id,
                        "x".repeat(random.nextInt(500) == 0 ? 9000 : random.nextInt(200))))
                .toList();
    }

    @Override
    public String toString() {
        return number + "/" + text + "/" + time + "#" + id;
    }
}
