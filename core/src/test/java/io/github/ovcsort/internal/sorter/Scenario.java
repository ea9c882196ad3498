package io.github.ovcsort.internal.sorter;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.Combiner;
import io.github.ovcsort.internal.records.GroupLimit;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.records.Tails;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;

/** All that a seed decides about one simulated sort before it starts, and the result that it must have. */
final class Scenario {
    private static final int KIB = 1024;

    /** A payload is the arrival number, the tail, a digest of the records that it stands for, and padding. */
    private static final int TAIL_AT = Rules.ARRIVAL_BYTES;

    private static final int DIGEST_AT = TAIL_AT + Integer.BYTES;
    private static final int POWER_AT = DIGEST_AT + Integer.BYTES;
    private static final int FIELDS = POWER_AT + Integer.BYTES;

    enum Keys {
        RANDOM,
        FEW,
        ONE_GIANT,
        LONG_PREFIX,
        PREFIXES_OF_EACH_OTHER,
        NEARLY_ASCENDING,
        DESCENDING,
        COMPARATOR,
        BYTES_THEN_COMPARATOR
    }

    enum Operation {
        SORT,
        FIRST,
        LAST,
        REDUCE,
        /** The same digest as from reduce, in place where the payload need not grow. */
        COMBINE
    }

    /** A record, without its padding. The digest shows in which order {@code reduce} has met its parts. */
    @SuppressWarnings("ByteBufferBackingArray") // Every key wraps a whole array.
    record Entry(ByteBuffer key, long arrival, int tail, int digest, int power, int payloadBytes) {
        static final Comparator<Entry> ORDER = Comparator.<Entry, byte[]>comparing(
                        entry -> entry.key.array(), Arrays::compareUnsigned)
                .thenComparingInt(Entry::tail);

        /** @param payload where the payload starts, with its arrival number */
        static Entry read(ByteBuffer key, byte[] bytes, int payload, int end) {
            return new Entry(
                    key,
                    Bytes.getLong(bytes, payload),
                    Bytes.getInt(bytes, payload + TAIL_AT),
                    Bytes.getInt(bytes, payload + DIGEST_AT),
                    Bytes.getInt(bytes, payload + POWER_AT),
                    end - payload);
        }

        /** Returns where the key ends. */
        int write(ByteSink sink) {
            sink.write(key.array(), 0, key.capacity());
            int keyEnd = sink.size();
            sink.reserve(payloadBytes);
            sink.writeLong(arrival);
            sink.writeInt(tail);
            sink.writeInt(digest);
            sink.writeInt(power);
            sink.setSize(keyEnd + payloadBytes);
            return keyEnd;
        }

        int length() {
            return key.capacity() + payloadBytes;
        }

        Entry withoutKey() {
            return new Entry(ByteBuffer.allocate(0), arrival, tail, digest, power, payloadBytes);
        }
    }

    final int memory;
    final int parallelism;
    final Keys keys;
    final Operation operation;
    final long limit;
    final boolean inArrivalOrder;

    /** How many records a group keeps, or 0 for all. */
    final int perGroup;

    /** A group is a key without so many of its last bytes, and with tails also a quarter of its tail. */
    private final int ungroupedBytes;

    final List<Entry> input = new ArrayList<>();

    /** No record is larger, not even a result of reduce. */
    final int largestRecord;

    Scenario(SplittableRandom random) {
        memory = KIB
                * pick(random, 256, 256, 256, 256, 256, 300, 1024, 1024, 1024, random.nextInt(5) == 0 ? 4096 : 1536);
        parallelism = pick(random, 1, 2, 2, 3, 8);
        keys = pick(random, Keys.values());
        operation = random.nextBoolean() ? Operation.SORT : pick(random, Operation.values());
        inArrivalOrder = (operation == Operation.FIRST || operation == Operation.LAST) && random.nextInt(3) == 0;
        largestRecord = pick(random, 4 * KIB, 4 * KIB, 8 * KIB, 32 * KIB, 32 * KIB, memory / 8);
        int count = random.nextInt(
                1 + pick(random, 3, 50, 100, 200, 300, 300, 300, 800, random.nextInt(60) == 0 ? 30_000 : 100));
        limit = random.nextInt(5) == 0 ? random.nextInt(1 + pick(random, 3, count / 10, 2 * count)) : Rules.NO_LIMIT;
        int percent = memory < 1024 * KIB ? pick(random, 5, 20, 70, 100, 300) : pick(random, 2, 10, 20, 120);
        makeInput(random, count, (int) Math.min(largestRecord / 2, (long) memory * percent / 100 / (count + 1)));
        boolean limitsGroups = limit == Rules.NO_LIMIT
                && !inArrivalOrder
                && keys != Keys.PREFIXES_OF_EACH_OTHER
                && random.nextInt(4) == 0;
        perGroup = limitsGroups ? pick(random, 1, 2, 3, 40, 200) : 0;
        ungroupedBytes = limitsGroups && !hasTails() ? pick(random, 0, 1, 1, 3, 4) : 0;
    }

    private void makeInput(SplittableRandom random, int count, int meanBytes) {
        int largeEvery = pick(random, 20, 200, Integer.MAX_VALUE, Integer.MAX_VALUE);
        int prefix = random.nextInt(8) == 0 ? Math.min(largestRecord - 100, 25_000) : random.nextInt(1 + meanBytes);
        count = keys == Keys.LONG_PREFIX ? Math.min(count, 4 * memory / (prefix + 1)) : count;
        for (int number = 0; number < count; number++) {
            byte[] key = key(random, number, count, prefix);
            int bytes = random.nextInt(largeEvery) == 0 ? largestRecord : random.nextInt(1 + 2 * meanBytes);
            int tail = hasTails() ? random.nextInt(1 + count / 2) : 0;
            input.add(new Entry(ByteBuffer.wrap(key), number, tail, number, 31, Math.max(FIELDS, bytes - key.length)));
        }
    }

    private byte[] key(SplittableRandom random, int number, int count, int prefix) {
        return switch (keys) {
            case RANDOM -> numbered(0, random.nextInt());
            case FEW -> numbered(5, random.nextInt(1 + count / 8));
            case ONE_GIANT -> numbered(2, random.nextInt(10) == 0 ? random.nextInt() : 7);
            case LONG_PREFIX -> numbered(prefix, random.nextInt(2 * count));
            case PREFIXES_OF_EACH_OTHER -> new byte[random.nextInt(40)];
            case NEARLY_ASCENDING -> numbered(4, number + random.nextInt(10));
            case DESCENDING -> numbered(9, count - number / 2);
            case COMPARATOR -> new byte[0];
            case BYTES_THEN_COMPARATOR -> numbered(10, random.nextInt(4));
        };
    }

    private static byte[] numbered(int zeros, int number) {
        return ByteBuffer.allocate(zeros + Integer.BYTES).putInt(zeros, number).array();
    }

    static int pick(SplittableRandom random, int... choices) {
        return choices[random.nextInt(choices.length)];
    }

    static <E extends Enum<E>> E pick(SplittableRandom random, E[] choices) {
        return choices[random.nextInt(choices.length)];
    }

    private boolean hasTails() {
        return keys == Keys.COMPARATOR || keys == Keys.BYTES_THEN_COMPARATOR;
    }

    /** @param onCall is run wherever the sort calls a user's function */
    Rules rules(Runnable onCall) {
        Tails tails = new Tails() {
            @Override
            public boolean hasTails() {
                return true;
            }

            @Override
            public int compare(RecordView a, RecordView b) {
                onCall.run();
                return a.hasPayload() && b.hasPayload() ? Integer.compare(tailOf(a), tailOf(b)) : 0;
            }
        };
        Collapse reducer = new Collapse() {
            @Override
            public RecordView apply(RecordView earlier, RecordView later) {
                onCall.run();
                Entry first = entryOf(earlier);
                ByteSink sink = new ByteSink();
                int keyEnd = reduce(first, Entry.read(first.key(), later.bytes, later.keyEnd, later.end))
                        .write(sink);
                RecordView result = new RecordView();
                result.moveTo(sink.array(), 0, keyEnd, sink.size());
                return result;
            }

            @Override
            public boolean growsRecords() {
                return true;
            }
        };
        Collapse collapse = switch (operation) {
            case SORT -> null;
            case FIRST -> Collapse.KEEP_FIRST;
            case LAST -> Collapse.KEEP_LAST;
            case REDUCE -> reducer;
            case COMBINE -> combiner(onCall);
        };
        Rules rules = new Rules(hasTails() ? tails : Tails.NONE, collapse, limit, inArrivalOrder);
        return perGroup == 0 ? rules : rules.withGroupLimit(new GroupLimit(groups(onCall), perGroup));
    }

    private Combiner combiner(Runnable onCall) {
        return new Combiner(new RecordLimit(memory), "A sum") {
            @Override
            protected boolean combineInPlace(RecordView earlier, RecordView later) {
                if (later.end - later.keyEnd > earlier.end - earlier.keyEnd) {
                    return false;
                }
                System.arraycopy(payloadOf(earlier, later).array(), 0, earlier.bytes, earlier.keyEnd, FIELDS);
                return true;
            }

            @Override
            protected void combine(RecordView earlier, RecordView later, ByteSink payload) {
                ByteSink combined = payloadOf(earlier, later);
                payload.write(combined.array(), 0, combined.size());
            }

            private ByteSink payloadOf(RecordView earlier, RecordView later) {
                onCall.run();
                Entry first = entryOf(earlier);
                ByteSink sink = new ByteSink();
                reduce(first, Entry.read(first.key(), later.bytes, later.keyEnd, later.end))
                        .withoutKey()
                        .write(sink);
                return sink;
            }
        };
    }

    private GroupLimit.Groups groups(Runnable onCall) {
        return new GroupLimit.Groups() {
            @Override
            public int prefixLength(RecordView record) {
                return record.keyLength() - ungroupedBytes;
            }

            @Override
            public boolean haveSameTail(RecordView earlier, RecordView later) {
                onCall.run();
                return tailOf(earlier) / 4 == tailOf(later) / 4;
            }
        };
    }

    private List<Object> groupOf(Entry entry) {
        return List.of(entry.key().slice(0, entry.key().capacity() - ungroupedBytes), entry.tail() / 4);
    }

    private static int tailOf(RecordView record) {
        return Bytes.getInt(record.bytes, record.keyEnd + TAIL_AT);
    }

    private static Entry entryOf(RecordView record) {
        ByteBuffer key = ByteBuffer.wrap(Arrays.copyOfRange(record.bytes, record.keyStart, record.keyEnd));
        return Entry.read(key, record.bytes, record.keyEnd, record.end);
    }

    /** A record of the result. In arrival order its key is the arrival number. */
    Entry resultOf(RecordView record) {
        return inArrivalOrder
                ? Entry.read(ByteBuffer.allocate(0), record.bytes, record.keyStart, record.end)
                : entryOf(record);
    }

    /** Associative and not commutative, with results that grow. */
    private Entry reduce(Entry a, Entry b) {
        int bytes = operation == Operation.COMBINE
                ? Math.max(a.payloadBytes(), b.payloadBytes())
                : Math.min(largestRecord - a.key().capacity(), a.payloadBytes() + b.payloadBytes());
        return new Entry(
                a.key(), b.arrival(), a.tail(), a.digest() * b.power() + b.digest(), a.power() * b.power(), bytes);
    }

    List<Entry> expected() {
        Stream<Entry> sorted = input.stream().sorted(Entry.ORDER);
        if (operation != Operation.SORT) {
            Map<Entry, Entry> survivors = new TreeMap<>(Entry.ORDER);
            for (Entry entry : input) {
                survivors.merge(
                        entry,
                        entry,
                        (a, b) -> operation == Operation.FIRST ? a : operation == Operation.LAST ? b : reduce(a, b));
            }
            sorted = survivors.values().stream();
        }
        if (inArrivalOrder) {
            sorted = sorted.sorted(Comparator.comparingLong(Entry::arrival)).map(Entry::withoutKey);
        }
        if (perGroup > 0) {
            Map<List<Object>, Integer> counts = new HashMap<>();
            sorted = sorted.filter(entry -> counts.merge(groupOf(entry), 1, Integer::sum) <= perGroup);
        }
        return sorted.limit(limit).toList();
    }

    @Override
    public String toString() {
        return input.size() + " records of up to " + largestRecord + " bytes with " + keys + " keys, " + operation
                + (inArrivalOrder ? " in arrival order" : "") + (limit == Rules.NO_LIMIT ? "" : ", limit " + limit)
                + (perGroup == 0 ? "" : ", " + perGroup + " for each group") + ", " + memory / KIB + " KiB, "
                + parallelism + " tasks";
    }
}
