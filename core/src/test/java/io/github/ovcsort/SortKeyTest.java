package io.github.ovcsort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.text.Collator;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Every way to write a key, as users write it. */
class SortKeyTest {
    private interface Numbered {
        long id();
    }

    private record Order(long id, String country, BigDecimal total, String note) implements Numbered {
        byte[] rawCountry() {
            return country.getBytes(StandardCharsets.UTF_8);
        }
    }

    private static final List<Order> ORDERS = List.of(
            new Order(1, "se", BigDecimal.ONE, "b"),
            new Order(2, "de", BigDecimal.ONE, null),
            new Order(3, "se", BigDecimal.TEN, "C"),
            new Order(4, "de", BigDecimal.TEN, "a"));

    private static List<Integer> ids(SortKey<? super Order> key) {
        return ORDERS.stream()
                .sorted(key.comparator())
                .map(order -> (int) order.id())
                .toList();
    }

    @Test
    void methodReferencesChainWithoutATypeArgument() {
        assertThat(ids(SortKey.asc(Order::country).thenDesc(Order::total))).containsExactly(4, 2, 3, 1);
        assertThat(ids(SortKey.desc(Order::total).thenAsc(order -> order.country())))
                .containsExactly(4, 3, 2, 1);
        assertThat(ids(SortKey.asc(Order::rawCountry, KeyType.bytes()).thenDesc(Order::id)))
                .containsExactly(4, 2, 3, 1);
    }

    @Test
    void aLambdaNeedsOnlyTheElementType() {
        SortKey<Order> inferred = SortKey.desc(order -> order.id());

        assertThat(ids(inferred)).containsExactly(4, 3, 2, 1);
        assertThat(ids(SortKey.<Order>asc(order -> order.country().length()).then(inferred)))
                .containsExactly(4, 3, 2, 1);
        assertThat(ids(SortKey.asc((Order order) -> order.note(), KeyType.codePoints())
                        .nullsFirst()))
                .containsExactly(2, 3, 4, 1);
    }

    @Test
    void everyKeyTypeFitsEveryKindOfColumn() {
        KeyType<String> english = KeyType.collated(Collator.getInstance(Locale.ENGLISH));
        Comparator<CharSequence> backwards = (a, b) -> CharSequence.compare(b, a);

        assertThat(ids(SortKey.desc(Order::note, KeyType.ignoringCase()))).containsExactly(3, 1, 4, 2);
        assertThat(ids(SortKey.asc(Order::country).thenAsc(Order::note, english)))
                .containsExactly(4, 2, 1, 3);
        assertThat(ids(SortKey.asc(Order::total).thenDesc(Order::country, KeyType.comparing(backwards))))
                .containsExactly(2, 1, 4, 3);
    }

    @Test
    void aKeyOfASupertypeCanFollow() {
        SortKey<Numbered> newestFirst = SortKey.desc(Numbered::id);

        assertThat(ids(SortKey.asc(Order::country).then(newestFirst))).containsExactly(4, 2, 3, 1);
    }

    @Test
    void aComparatorMixesWithColumns() {
        SortKey<Order> key =
                SortKey.comparing(Comparator.comparing(Order::total)).thenAsc(Order::country);

        assertThat(ids(key)).containsExactly(2, 1, 4, 3);
        assertThat(ids(key.reversed())).containsExactly(3, 4, 1, 2);
    }

    @Test
    void nullsFirstTouchesOnlyTheLastColumnOfTheNewKey() {
        SortKey<Order> key = SortKey.asc(Order::country).thenDesc(Order::note, KeyType.ignoringCase());

        assertThat(key.nullsFirst()).hasToString("(ascending, descending ignoringCase nulls first)");
        assertThat(key.nullsFirst().reversed()).hasToString("(descending, ascending ignoringCase nulls first)");
        assertThat(key).hasToString("(ascending, descending ignoringCase)");
    }

    @Test
    void aMissingArgumentIsNamedAtOnce() {
        assertThatNullPointerException()
                .isThrownBy(() -> SortKey.asc((Function<Order, String>) null))
                .withMessage("function");
        assertThatNullPointerException()
                .isThrownBy(() -> SortKey.asc(Order::note, null))
                .withMessage("type");
        assertThatNullPointerException()
                .isThrownBy(() -> SortKey.comparing(null))
                .withMessage("comparator");
        assertThatNullPointerException()
                .isThrownBy(() -> SortKey.asc(Order::id).then(null))
                .withMessage("next");
        assertThatNullPointerException()
                .isThrownBy(() -> KeyType.collated(null))
                .withMessage("collator");
    }
}
