package io.github.ovcsort;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A text or an array ends in one byte if it is plain and in another if it is not. The order must not show which. */
@Timeout(60)
class KeyEndTest {
    private static final String BYTES = "\0\1\2\3a\177\200\376\377";

    /** The Kelvin sign is not plain, but folds to a letter that is. */
    private static final String UNITS = BYTES + "kK\u212A\u4000";

    record Pair(@Nullable String first, @Nullable String second, int number) {}

    /** Texts are short, so that many are equal or start with one another. Some have a start of several words. */
    private static String text(Random random, String alphabet) {
        return "a".repeat(random.nextBoolean() ? 0 : random.nextInt(24))
                + random.ints(random.nextInt(4), 0, alphabet.length())
                        .mapToObj(at -> alphabet.substring(at, at + 1))
                        .collect(Collectors.joining());
    }

    private static @Nullable String textOrNull(Random random) {
        return random.nextInt(10) == 0 ? null : text(random, UNITS);
    }

    private static <T> List<T> spilled(List<T> input, SortKey<T> key) {
        Mode.Result<T> result = Mode.run(input.stream(), 256 << 10, options -> ExternalSort.by(key, options));
        assertThat(result.stats().spilledBytes()).isPositive();
        return result.output();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void textsAreRebuiltFromTheirKeysInOrder(boolean descending) {
        Random random = new Random(1);
        List<String> input =
                Stream.generate(() -> text(random, UNITS)).limit(60_000).toList();
        Comparator<String> order = descending ? Comparator.reverseOrder() : Comparator.naturalOrder();
        List<String> expected = input.stream().sorted(order).toList();

        for (SortKey<String> key : List.of(
                SortKey.<String>asc(text -> text), SortKey.<String, String>asc(text -> text, KeyType.codePoints()))) {
            assertThat(spilled(input, descending ? key.reversed() : key)).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void arraysAreRebuiltFromTheirKeysInOrder(boolean descending) {
        Random random = new Random(2);
        List<byte[]> input = Stream.generate(() -> text(random, BYTES).getBytes(ISO_8859_1))
                .limit(90_000)
                .toList();
        SortKey<byte[]> key = SortKey.asc(bytes -> bytes, KeyType.bytes());
        Comparator<byte[]> order = Arrays::compareUnsigned;

        assertThat(spilled(input, descending ? key.reversed() : key).toArray())
                .isEqualTo(input.stream()
                        .sorted(descending ? order.reversed() : order)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theColumnAfterADescendingTextDecidesItsTies(boolean ignoringCase) {
        Random random = new Random(3);
        List<Pair> input = Stream.iterate(0, number -> number + 1)
                .limit(15_000)
                .map(number -> new Pair(textOrNull(random), textOrNull(random), number))
                .toList();
        SortKey<Pair> key = SortKey.desc(Pair::first, ignoringCase ? KeyType.ignoringCase() : KeyType.codePoints())
                .thenAsc(Pair::second)
                .nullsFirst();
        Comparator<String> first = ignoringCase ? String.CASE_INSENSITIVE_ORDER : Comparator.naturalOrder();
        Comparator<Pair> order = Comparator.comparing(Pair::first, Comparator.nullsLast(first.reversed()))
                .thenComparing(Pair::second, Comparator.nullsFirst(Comparator.<String>naturalOrder()));

        assertThat(spilled(input, key)).isEqualTo(input.stream().sorted(order).toList());
    }
}
