package io.github.ovcsort;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code distinct} on elements that are their own keys, which are stored first and looked up a page at a time. */
@Timeout(60)
class KeyOnlyDistinctTest {
    private static final int SMALLEST = 256 << 10;

    private static List<String> texts(int count, IntFunction<String> text) {
        return IntStream.range(0, count).mapToObj(text).toList();
    }

    /** The length depends on the number, so the survivors of a page move by uneven distances. */
    private static String word(int number) {
        return "k" + Integer.toString(number, 36) + "x".repeat(number % 47);
    }

    /** Returns its very argument unless that has capitals, and only then is the element more than its key. */
    private static String lowerCase(String text) {
        return text.toLowerCase(Locale.ROOT);
    }

    private static SortStats assertDistinct(List<String> input, int memory, Keep keep, long limit) {
        Mode.Result<String> result = Mode.run(
                input.stream(),
                memory,
                options -> ExternalSort.<String>by(KeyOnlyDistinctTest::lowerCase, options)
                        .distinct(keep)
                        .limit(limit));

        TreeMap<String, String> survivors = input.stream()
                .collect(Collectors.toMap(
                        KeyOnlyDistinctTest::lowerCase,
                        text -> text,
                        (earlier, later) -> keep == Keep.FIRST ? earlier : later,
                        TreeMap::new));
        assertThat(result.output())
                .isEqualTo(survivors.values().stream().limit(limit).toList());
        return result.stats();
    }

    @ParameterizedTest
    @CsvSource({"262144, 1200, false", "262144, 30000, true", "67108864, 70000, false"})
    void eachKeyComesOutOnce(int memory, int keys, boolean spills) {
        Random random = new Random(keys);
        List<String> input = texts(3 * keys + 30_000, i -> word(random.nextInt(keys)));

        SortStats stats = assertDistinct(input, memory, Keep.FIRST, Long.MAX_VALUE);

        assertThat(stats.spilledBytes() > 0).isEqualTo(spills);
    }

    @ParameterizedTest
    @CsvSource({"FIRST, 2", "FIRST, 50", "LAST, 2", "LAST, 50"})
    void theRightOneSurvivesWhereOnlySomeElementsAreTheirKeys(Keep keep, int oneIn) {
        Random random = new Random(oneIn);
        List<String> input = texts(60_000, i -> {
            // Half of the keys are recent ones, whose first element may still wait for its lookup.
            String word = word(random.nextBoolean() ? i / 8 + random.nextInt(4) : random.nextInt(20_000));
            return random.nextInt(oneIn) == 0 ? word.toUpperCase(Locale.ROOT) : word;
        });

        assertThat(assertDistinct(input, SMALLEST, keep, Long.MAX_VALUE).spilledBytes())
                .isPositive();
        assertThat(assertDistinct(input, 64 << 20, keep, Long.MAX_VALUE).spilledBytes())
                .isZero();
    }

    @Test
    void nothingIsLostWhileTheTableStepsAsideAndComesBack() {
        Random random = new Random(1);
        List<String> input = texts(120_000, i -> word(i / 20_000 % 2 == 0 ? i : random.nextInt(900)));

        assertThat(assertDistinct(input, SMALLEST, Keep.FIRST, Long.MAX_VALUE).spilledBytes())
                .isPositive();
    }

    @Test
    void keysLongerThanAPageComeAmongShortOnes() {
        Random random = new Random(2);
        List<String> input = texts(40_000, i -> {
            int number = random.nextInt(8_000);
            return word(number) + "y".repeat(number % 100 == 0 ? number * 3 : 0);
        });

        assertThat(assertDistinct(input, SMALLEST, Keep.FIRST, Long.MAX_VALUE).mergePasses())
                .isGreaterThan(1);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 300, 15_000})
    void aLimitCountsKeysAndNotTheirDuplicates(long limit) {
        Random random = new Random(limit);
        List<String> input = texts(60_000, i -> {
            String word = word(random.nextInt(20_000));
            return i % 40 == 0 ? word.toUpperCase(Locale.ROOT) : word;
        });

        SortStats stats = assertDistinct(input, SMALLEST, Keep.FIRST, limit);

        assertThat(stats.spilledBytes() > 0).isEqualTo(limit == 15_000);
    }
}
