package io.github.ovcsort.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.internal.bytes.Bytes;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyHashTest {
    private final Random random = new Random(1);

    @Test
    void onlyTheBytesOfTheKeyMatter() {
        for (int length = 0; length <= 70; length++) {
            byte[] page = new byte[5 + length + Bytes.SLACK];
            random.nextBytes(page);
            byte[] alone = Arrays.copyOf(Arrays.copyOfRange(page, 5, 5 + length), length + Bytes.SLACK);

            assertThat(KeyHash.hash(7, page, 5, 5 + length)).isEqualTo(KeyHash.hash(7, alone, 0, length));
        }
    }

    @Test
    void theLengthAndTheSeedMatterEvenForZeros() {
        byte[] zeros = new byte[100 + Bytes.SLACK];

        assertThat(IntStream.range(0, 1000).map(n -> KeyHash.hash(n / 100, zeros, 0, n % 100)))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 8, 9, 16, 31, 100})
    void everyBitOfTheKeyFlipsEveryBitOfTheHashAboutHalfTheTime(int length) {
        byte[] key = new byte[length + Bytes.SLACK];
        for (int bit = 0; bit < length * Byte.SIZE; bit++) {
            int[] flips = new int[Integer.SIZE];
            for (int trial = 0; trial < 1000; trial++) {
                long seed = random.nextLong();
                key[random.nextInt(length)] = (byte) random.nextInt();
                int before = KeyHash.hash(seed, key, 0, length);
                flip(key, bit);
                int changed = before ^ KeyHash.hash(seed, key, 0, length);
                Arrays.setAll(flips, out -> flips[out] + ((changed >>> out) & 1));
            }
            assertThat(IntStream.of(flips).allMatch(count -> count > 400 && count < 600))
                    .as("key bit %d: %s", bit, Arrays.toString(flips))
                    .isTrue();
        }
    }

    /** Hashes that multiply are apt to fall to zero words, negated words, swapped words and differences that cancel. */
    @Test
    void structuredKeysCollideOnlyAsOftenAsChanceHasIt() {
        long[] words = {0, 1, -1, Long.MIN_VALUE, Long.MAX_VALUE, 0x9E3779B97F4A7C15L, -2, 1L << 32};
        byte[] key = new byte[6 * Long.BYTES + Bytes.SLACK];
        int[] hashes = new int[1 << (6 * 3)];
        for (int seed = 0; seed < 16; seed++) {
            for (int number = 0; number < hashes.length; number++) {
                for (int word = 0; word < 6; word++) {
                    Bytes.putLong(key, word * Long.BYTES, words[(number >> (3 * word)) & 7]);
                }
                hashes[number] = KeyHash.hash(seed, key, 0, 6 * Long.BYTES);
            }
            Arrays.sort(hashes);

            // 2^18 random hashes of 32 bits have 8 collisions on average.
            assertThat(IntStream.range(1, hashes.length).filter(at -> hashes[at] == hashes[at - 1]))
                    .as("seed %d", seed)
                    .hasSizeLessThan(25);
        }
    }

    private static void flip(byte[] key, int bit) {
        key[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
    }
}
