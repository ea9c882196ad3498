package io.github.ovcsort.internal.key;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortKey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class KeyOrderPropertiesTest {
    private static final List<Kind<?>> KINDS = Kind.all();
    private static final int ROUNDS = Integer.getInteger("keys.rounds", 4);

    static List<Kind<?>> kinds() {
        return KINDS;
    }

    @ParameterizedTest
    @MethodSource("kinds")
    <K> void everyPairOrdersAsInTheJdkAndNoKeyIsAPrefix(Kind<K> kind) {
        for (int seed = 0; seed < ROUNDS; seed++) {
            boolean descending = (seed & 1) != 0;
            boolean nullsFirst = (seed & 2) != 0;
            List<K> elements = sample(kind, new Values(seed), 120);
            elements.add(0, null);
            elements.add(null);

            Encoded<K> encoded = new Encoded<>(kind.key(Function.identity(), descending, nullsFirst), elements);

            encoded.assertOrderedAs(kind.expected(descending, nullsFirst));
            assertThat(encoded.encoder.hasTail()).isEqualTo(kind.path() == Kind.Path.TAIL);
        }
    }

    @ParameterizedTest
    @MethodSource("kinds")
    <K> void aKeyThatIsTheWholeElementDecodesExactlyOrSaysThatItCannot(Kind<K> kind) {
        for (int seed = 0; seed < ROUNDS; seed++) {
            List<K> elements = sample(kind, new Values(seed), 300);

            Encoded<K> encoded = new Encoded<>(kind.key(Function.identity(), seed % 2 == 1, false), elements);

            for (int i = 0; i < elements.size(); i++) {
                K element = elements.get(i);
                assertThat(encoded.rebuilds(i)).isEqualTo(kind.path() == Kind.Path.DECODED && !isOddNaN(element));
                if (encoded.rebuilds(i)) {
                    assertThat(encoded.decode(i, 0x00)).isEqualTo(element);
                    assertThat(encoded.decode(i, 0xFF)).isEqualTo(element);
                }
            }
        }
    }

    @Test
    void randomCompoundKeysOrderAsChainedComparatorsDo() {
        int withTail = 0;
        for (int seed = 0; seed < 100 * ROUNDS; seed++) {
            Values values = new Values(seed);
            List<List<Object>> rows =
                    Stream.<List<Object>>generate(ArrayList::new).limit(40).toList();
            Ordering ordering = addColumn(rows, values);
            for (int more = 1 + values.below(4); more > 0; more--) {
                ordering = ordering.then(addColumn(rows, values));
                ordering = values.below(4) == 0 ? ordering.reversed() : ordering;
            }

            Encoded<List<Object>> encoded = new Encoded<>(ordering.key(), rows);

            encoded.assertOrderedAs(ordering.forward());
            assertThat(IntStream.range(0, rows.size()).noneMatch(encoded::rebuilds))
                    .isTrue();
            withTail += encoded.encoder.hasTail() ? 1 : 0;
        }
        assertThat(withTail).isBetween(20 * ROUNDS, 80 * ROUNDS);
    }

    /** A key, and comparators for it and for its reverse that were built without it. */
    private record Ordering(
            SortKey<List<Object>> key, Comparator<List<Object>> forward, Comparator<List<Object>> backward) {
        Ordering then(Ordering next) {
            return new Ordering(
                    key.then(next.key), forward.thenComparing(next.forward), backward.thenComparing(next.backward));
        }

        Ordering reversed() {
            return new Ordering(key.reversed(), backward, forward);
        }
    }

    private static Ordering addColumn(List<List<Object>> rows, Values values) {
        if (values.below(12) == 0) {
            int index = rows.get(0).size();
            rows.forEach(row -> row.add(values.below(2)));
            Comparator<List<Object>> comparator = Comparator.comparing(row -> (Integer) row.get(index));
            return new Ordering(SortKey.comparing(comparator), comparator, comparator.reversed());
        }
        return addColumn(rows, KINDS.get(values.below(KINDS.size())), values);
    }

    /** Few different values, so that later columns decide, and nulls at first, so that the form is chosen late. */
    @SuppressWarnings("unchecked")
    private static <K> Ordering addColumn(List<List<Object>> rows, Kind<K> kind, Values values) {
        int index = rows.get(0).size();
        List<K> choices = sample(kind, values, 1 + values.below(3));
        choices.add(null);
        int leadingNulls = values.oneOf(0, 0, 5, 20);
        for (int i = 0; i < rows.size(); i++) {
            rows.get(i).add(i < leadingNulls ? null : choices.get(values.below(choices.size())));
        }
        Function<List<Object>, K> cell = row -> (K) row.get(index);
        boolean descending = values.flag();
        boolean nullsFirst = values.flag();
        return new Ordering(
                kind.key(cell, descending, nullsFirst),
                Comparator.comparing(cell, kind.expected(descending, nullsFirst)),
                Comparator.comparing(cell, kind.expected(!descending, nullsFirst)));
    }

    private static <K> List<K> sample(Kind<K> kind, Values values, int count) {
        return new ArrayList<>(
                Stream.generate(() -> kind.values().apply(values)).limit(count).toList());
    }

    private static boolean isOddNaN(Object value) {
        return (value instanceof Double wide && wide.isNaN() && Double.doubleToRawLongBits(wide) != 0x7FF8L << 48)
                || (value instanceof Float narrow && narrow.isNaN() && Float.floatToRawIntBits(narrow) != 0x7FC00000);
    }
}
