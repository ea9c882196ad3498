package io.github.ovcsort;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Inputs that other sorters have got wrong. They are spread through filler, so that they meet in merges too. */
class KeyCasesTest {
    private record Mixed<V>(long filler, V value, String padding) {}

    @ParameterizedTest
    @EnumSource(Mode.class)
    void doublesFollowCompareTo(Mode mode) {
        assertThat(sort(mode, SortKey::asc, d -> d, s -> s, 1.5, NaN, -0.0, -2.0, 0.0, NEGATIVE_INFINITY))
                .isEqualTo(List.of(NEGATIVE_INFINITY, -2.0, -0.0, 0.0, 1.5, NaN));
    }

    @ParameterizedTest
    @EnumSource(Mode.class)
    void decimalsTieByValueAndKeepTheirScale(Mode mode) {
        BigDecimal[] input =
                Stream.of("10", "9.50", "9.5", "-1E+3").map(BigDecimal::new).toArray(BigDecimal[]::new);

        assertThat(sort(mode, SortKey::asc, d -> d, s -> s, input)).hasToString("[-1E+3, 9.50, 9.5, 10]");
        assertThat(sort(mode, SortKey::asc, d -> d, ExternalSort::distinct, input))
                .hasToString("[-1E+3, 9.50, 10]");
    }

    @ParameterizedTest
    @EnumSource(Mode.class)
    void aNullKeyComesLastEvenIfItArrivesFirst(Mode mode) {
        assertThat(sort(mode, SortKey::asc, t -> t, s -> s, null, "b", "a")).isEqualTo(Arrays.asList("a", "b", null));
        assertThat(sort(mode, SortKey::desc, t -> t, ExternalSort::distinct, null, "a", null, "b"))
                .isEqualTo(Arrays.asList("b", "a", null));
    }

    @ParameterizedTest
    @EnumSource(Mode.class)
    void aTrailingNulMakesAnotherKey(Mode mode) {
        assertThat(sort(mode, SortKey::asc, t -> t, ExternalSort::distinct, "a\0", "a", ""))
                .containsExactly("", "a", "a\0");
    }

    @ParameterizedTest
    @EnumSource(Mode.class)
    void tiesKeepTheirOrderInBothDirections(Mode mode) {
        String[] input = {"2a", "1b", "2c", "1d", "2e"};

        assertThat(sort(mode, SortKey::asc, t -> t.charAt(0), s -> s, input)).hasToString("[1b, 1d, 2a, 2c, 2e]");
        assertThat(sort(mode, SortKey::desc, t -> t.charAt(0), s -> s, input)).hasToString("[2a, 2c, 2e, 1b, 1d]");
    }

    @ParameterizedTest
    @EnumSource(Mode.class)
    void keysWithEqualHashCodesStayDistinct(Mode mode) {
        assertThat(sort(mode, SortKey::asc, t -> t, ExternalSort::distinct, "BB", "Aa", "BB"))
                .containsExactly("Aa", "BB");
    }

    @ParameterizedTest
    @EnumSource(Mode.class)
    void keepingTheLastKeepsItsPayload(Mode mode) {
        assertThat(sort(mode, SortKey::asc, t -> t.charAt(0), s -> s.distinct(Keep.LAST), "k=1", "j=2", "k=3"))
                .containsExactly("j=2", "k=3");
    }

    @SafeVarargs
    private static <V> List<V> sort(
            Mode mode,
            Function<Function<Mixed<V>, Comparable<?>>, SortKey<Mixed<V>>> direction,
            Function<V, Comparable<?>> key,
            UnaryOperator<ExternalSort<Mixed<V>>> configure,
            V... values) {
        Random random = new Random(1);
        List<Mixed<V>> input = new ArrayList<>();
        for (V value : values) {
            input.add(new Mixed<>(0, value, ""));
            for (int i = 0; i < mode.records() / values.length; i++) {
                input.add(new Mixed<>(random.nextLong() | 1, null, mode.padding(i)));
            }
        }
        SortKey<Mixed<V>> order = SortKey.<Mixed<V>>asc(Mixed::filler)
                .then(direction.apply(mixed -> mixed.value() == null ? null : key.apply(mixed.value())));
        return mode.sort(input, options -> configure.apply(ExternalSort.by(order, options))).stream()
                .filter(mixed -> mixed.filler() == 0)
                .map(Mixed::value)
                .toList();
    }
}
