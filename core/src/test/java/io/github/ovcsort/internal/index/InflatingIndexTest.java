package io.github.ovcsort.internal.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.sun.management.ThreadMXBean;
import io.github.ovcsort.internal.bytes.Bytes;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InflatingIndexTest {
    private static final int MILLIONS = 5_000_000;

    @Test
    void theWorkedEntriesMoveAsInTheThreeTables() {
        assertThat(workedSlotsAfter()).containsExactly(99, 100, 101, 102, 103);
        assertThat(workedSlotsAfter(2000)).containsExactly(198, 200, 202, 204, 206);
        assertThat(workedSlotsAfter(1500)).containsExactly(148, 150, 151, 153, 154);
        assertThat(workedSlotsAfter(1500, 3000)).containsExactly(297, 300, 303, 306, 309);
    }

    /** Five entries in 1,000 slots, each with the smallest hash of its slot. */
    private static int[] workedSlotsAfter(int... capacities) {
        IntUnaryOperator smallestHash = slot -> (int) ((((long) slot << 32) + 999) / 1000);
        InflatingIndex index = new InflatingIndex(1000);
        IntStream.rangeClosed(99, 103).forEach(slot -> index.insert(smallestHash.applyAsInt(slot), slot));
        IntStream.of(capacities).forEach(index::inflate);
        return IntStream.rangeClosed(99, 103)
                .map(slot -> index.find(smallestHash.applyAsInt(slot), address -> address == slot))
                .toArray();
    }

    /** A mask with few bits makes many keys share a hash. */
    @ParameterizedTest
    @ValueSource(ints = {-1, 0xFFC00000, 0x7F0000FF})
    void itAgreesWithAHashMapThroughInsertsUpdatesAndOddRatios(int hashMask) {
        for (int seed = 0; seed < 30; seed++) {
            Random random = new Random(seed);
            InflatingIndex index = new InflatingIndex(1 + random.nextInt(50));
            Map<Integer, Integer> addresses = new HashMap<>();
            List<Integer> keyAt = new ArrayList<>();
            for (int step = 0; step < 3000; step++) {
                int key = random.nextInt(2000);
                int hash = hashOf(key) & hashMask;
                while (index.isCrowded() || (index.capacity() < 100_000 && random.nextInt(200) == 0)) {
                    index.inflate(index.capacity() + random.nextInt(index.capacity() + 2));
                }
                int slot = index.find(hash, address -> keyAt.get(address) == key);
                assertThat(slot < 0 ? null : index.addressAt(slot)).isEqualTo(addresses.put(key, keyAt.size()));
                if (slot < 0) {
                    index.insert(hash, keyAt.size());
                } else {
                    index.setAddress(slot, keyAt.size());
                }
                keyAt.add(key);
            }
            assertThat(index.size()).isEqualTo(addresses.size());
            addresses.forEach((key, address) -> assertThat(index.find(hashOf(key) & hashMask, at -> at == address))
                    .isNotNegative());
        }
    }

    @Test
    void inflatingReadsNoKey() {
        // The predicate is the index's only way to a key.
        List<Integer> keysRead = new ArrayList<>();
        IntPredicate readKey = keysRead::add;
        InflatingIndex index = new InflatingIndex(2000);
        for (int key = 0; key < 1000; key++) {
            assertThat(index.find(hashOf(key), readKey)).isEqualTo(-1);
            index.insert(hashOf(key), key);
        }

        IntStream.of(2000, 2001, 3333, 70_001).forEach(index::inflate);

        assertThat(keysRead).isEmpty();
        IntStream.range(0, 1000).forEach(key -> index.find(hashOf(key), readKey));
        assertThat(keysRead).isEqualTo(IntStream.range(0, 1000).boxed().toList());
    }

    @Test
    void aHitTakesUnderThreeProbesFromAThousandSlotsToFiveMillionEntries() {
        assertFewProbes(
                IntStream.range(0, MILLIONS).map(InflatingIndexTest::hashOf).toArray());
    }

    @Test
    void keysWithOneHashCodeTakeNoMoreProbes() {
        byte[] key = new byte[46 + Bytes.SLACK];
        int[] hashes = new int[MILLIONS];
        for (int number = 0; number < MILLIONS; number++) {
            // "Aa" and "BB" have one hash code, and so have all strings of 23 such pairs.
            for (int pair = 0; pair < 23; pair++) {
                int bit = (number >> pair) & 1;
                key[2 * pair] = (byte) ('A' + bit);
                key[2 * pair + 1] = (byte) ('a' - 31 * bit);
            }
            hashes[number] = KeyHash.hash(1, key, 0, 46);
        }
        assertThat(new String(key, 0, 46, StandardCharsets.US_ASCII)).hasSameHashCodeAs("Aa".repeat(23));
        assertFewProbes(hashes);
    }

    /** Measures just before each inflation, when the index is at its fullest, and at the end. */
    private static void assertFewProbes(int[] hashes) {
        InflatingIndex index = new InflatingIndex(1000);
        for (int key = 0; key < hashes.length; key++) {
            index.insert(hashes[key], key);
            if (index.isCrowded() || index.size() == hashes.length) {
                assertThat(averageProbes(index, hashes))
                        .as("%d entries in %d slots", index.size(), index.capacity())
                        .isBetween(1.0, 3.0);
            }
            if (index.isCrowded()) {
                index.inflate(index.capacity() * 7 / 3);
            }
        }
    }

    private static double averageProbes(InflatingIndex index, int[] hashes) {
        return IntStream.range(0, index.size())
                .mapToLong(key -> {
                    long home = (Integer.toUnsignedLong(hashes[key]) * index.capacity()) >>> 32;
                    return index.find(hashes[key], address -> address == key) - home + 1;
                })
                .average()
                .orElseThrow();
    }

    @Test
    void theHighestHashFillsTheTailAndIsReportedAsCrowding() {
        InflatingIndex index = new InflatingIndex(1000);
        while (!index.isCrowded()) {
            index.insert(-1, index.size());
        }
        assertThat(index.size()).isEqualTo(64);
        assertThatIllegalStateException().isThrownBy(() -> index.insert(-1, 0));

        index.inflate(1001);

        assertThat(index.find(-1, address -> false)).isEqualTo(-1);
        assertThat(index.find(-1, address -> address == 63)).isEqualTo(1000 + 63);
    }

    @Test
    void everyAddressFromZeroToTheLargestCanBeStored() {
        InflatingIndex index = new InflatingIndex(10);
        index.insert(0, 0);
        index.insert(-1, Integer.MAX_VALUE);

        assertThat(index.addressAt(index.find(0, address -> true))).isZero();
        assertThat(index.addressAt(index.find(-1, address -> true))).isEqualTo(Integer.MAX_VALUE);
        assertThatIllegalArgumentException().isThrownBy(() -> index.insert(5, -1));
    }

    @Test
    void shrinkingAndImpossibleCapacitiesAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new InflatingIndex(1000).inflate(999))
                .withMessageContaining("cannot shrink");
        assertThatIllegalArgumentException().isThrownBy(() -> new InflatingIndex(0));
        assertThatIllegalArgumentException().isThrownBy(() -> new InflatingIndex(Integer.MAX_VALUE));
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 32_704, 32_705, 1_000_000})
    void bytesForCoversWhatIsAllocated(int capacity) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long expected = InflatingIndex.bytesFor(capacity);
        long before = threads.getCurrentThreadAllocatedBytes();
        InflatingIndex index = new InflatingIndex(capacity);
        long allocated = threads.getCurrentThreadAllocatedBytes() - before;

        assertThat(index.capacity()).isEqualTo(capacity);
        assertThat(allocated).isBetween(expected * 99 / 100, expected);
    }

    private static int hashOf(int key) {
        byte[] bytes = new byte[Integer.BYTES + Bytes.SLACK];
        Bytes.putInt(bytes, 0, key);
        return KeyHash.hash(1, bytes, 0, Integer.BYTES);
    }
}
