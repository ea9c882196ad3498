package io.github.ovcsort.bench.index;

import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.index.InflatingIndex;
import io.github.ovcsort.internal.index.KeyHash;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Times one doubling of a table that is 70% full, with keys of 16 bytes. */
public enum IndexGrowth {
    INFLATE,
    REHASH,
    REINSERT;

    private static final int KEY_BYTES = 16;

    public static void main(String[] args) {
        IndexGrowth growth = valueOf(args[0]);
        int entries = Integer.parseInt(args[1]);
        byte[] keys = new byte[Math.multiplyExact(entries, KEY_BYTES) + Bytes.SLACK];
        new SplittableRandom(1).nextBytes(keys);
        IntUnaryOperator hashOfKey = key -> KeyHash.hash(1, keys, key * KEY_BYTES, (key + 1) * KEY_BYTES);

        // The first doubling warms up the JVM.
        growth.filledTable(entries, hashOfKey).grow().run();
        Table table = growth.filledTable(entries, hashOfKey);
        long start = System.nanoTime();
        table.grow().run();
        long nanos = System.nanoTime() - start;

        if (!IntStream.range(0, entries).allMatch(table.hasKey())) {
            throw new IllegalStateException("A key was lost as the table grew.");
        }
        Stopwatch.report((double) nanos);
    }

    private record Table(Runnable grow, IntPredicate hasKey) {}

    private Table filledTable(int entries, IntUnaryOperator hashOfKey) {
        int capacity = (int) (entries / 0.7);
        if (this == INFLATE) {
            InflatingIndex index = new InflatingIndex(capacity);
            IntStream.range(0, entries).forEach(key -> index.insert(hashOfKey.applyAsInt(key), key));
            return new Table(
                    () -> index.inflate(2 * capacity),
                    key -> index.find(hashOfKey.applyAsInt(key), address -> address == key) >= 0);
        }
        ProbingTable table = new ProbingTable(capacity);
        IntStream.range(0, entries).forEach(key -> table.insert(hashOfKey.applyAsInt(key), key));
        return new Table(
                this == REHASH ? () -> table.rehash(2 * capacity, hashOfKey) : () -> table.reinsert(2 * capacity),
                key -> table.contains(hashOfKey.applyAsInt(key), key));
    }
}
