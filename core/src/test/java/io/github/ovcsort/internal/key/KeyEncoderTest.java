package io.github.ovcsort.internal.key;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.KeyType;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.internal.key.Kind.Suit;
import io.github.ovcsort.internal.key.Kind.Version;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.text.Collator;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KeyEncoderTest {
    private record Release(String product, Version version, Integer day) {}

    @SafeVarargs
    private static <K extends Comparable<?>> Encoded<K> natural(K... values) {
        return new Encoded<K>(SortKey.asc(value -> value), Arrays.asList(values));
    }

    private static Encoded<BigDecimal> decimals(String... texts) {
        return natural(Stream.of(texts).map(BigDecimal::new).toArray(BigDecimal[]::new));
    }

    @Test
    void negativeZeroComesBeforeZeroAndNaNComesLast() {
        assertThat(natural(1.5, Double.NaN, -0.0, -2.0, 0.0, Double.NEGATIVE_INFINITY)
                        .sorted())
                .containsExactly(Double.NEGATIVE_INFINITY, -2.0, -0.0, 0.0, 1.5, Double.NaN);
    }

    @Test
    void allNaNsTieButOnlyTheUsualOneIsRebuiltFromItsKey() {
        Encoded<Double> encoded = natural(Double.NaN, Double.longBitsToDouble(0xFFF8_0000_0000_0001L));

        assertThat(encoded.key(0)).isEqualTo(encoded.key(1));
        assertThat(List.of(encoded.rebuilds(0), encoded.rebuilds(1))).containsExactly(true, false);
    }

    @Test
    void decimalsThatDifferOnlyInScaleAreOneKey() {
        Encoded<BigDecimal> encoded = decimals("10", "9.50", "9.5", "-1E+3");

        assertThat(encoded.sorted()).map(BigDecimal::toString).containsExactly("-1E+3", "9.50", "9.5", "10");
        assertThat(encoded.key(1)).isEqualTo(encoded.key(2));
    }

    @Test
    void hugeExponentsTakeAFewBytes() {
        Encoded<BigDecimal> encoded = decimals("1E+999999999", "-1E+999999999", "1E-999999999", "0E+999999999");

        assertThat(encoded.sorted())
                .map(BigDecimal::toString)
                .containsExactly("-1E+999999999", "0E+999999999", "1E-999999999", "1E+999999999");
        assertThat(IntStream.range(0, 4).map(i -> encoded.key(i).length)).containsExactly(7, 7, 7, 1);
    }

    @Test
    void trailingZerosTakeNoRoom() {
        Encoded<BigDecimal> encoded = decimals("1" + "0".repeat(20_000), "1E+20000");

        assertThat(encoded.key(0)).isEqualTo(encoded.key(1)).hasSize(5);
    }

    @Test
    void aNullThatArrivesFirstComesLastInEitherDirection() {
        List<Integer> values = Arrays.asList(null, 2, 1);
        SortKey<Integer> key = SortKey.asc(value -> value);

        assertThat(new Encoded<>(key, values).sorted()).containsExactly(1, 2, null);
        assertThat(new Encoded<>(key.reversed(), values).sorted()).containsExactly(2, 1, null);
        assertThat(new Encoded<>(key.nullsFirst().reversed(), values).sorted()).containsExactly(null, 2, 1);
    }

    @Test
    void aTrailingNulMakesADifferentKey() {
        Encoded<String> encoded = natural("a\0", "a", "");

        assertThat(encoded.sorted()).containsExactly("", "a", "a\0");
        encoded.assertOrderedAs(Comparator.naturalOrder());
    }

    @Test
    void supplementaryCharactersPrecedeTheLastUnitsExceptByCodePoint() {
        List<String> texts = List.of("\uFFFF", "\uD83D\uDE00", "\uD83D", "?");

        assertThat(new Encoded<String>(SortKey.asc(text -> text), texts).sorted())
                .containsExactly("?", "\uD83D", "\uD83D\uDE00", "\uFFFF");
        assertThat(new Encoded<String>(SortKey.asc(text -> text, KeyType.codePoints()), texts).sorted())
                .containsExactly("?", "\uD83D", "\uFFFF", "\uD83D\uDE00");
    }

    @Test
    void everyCodePointIsInOrderAndFoldsAsInTheJdk() {
        List<String> texts = IntStream.rangeClosed(0, Character.MAX_CODE_POINT)
                .filter(c -> c < 0x20000 || c % 251 == 0 || c == Character.MAX_CODE_POINT)
                .mapToObj(Character::toString)
                .toList();
        Encoded<String> exact = new Encoded<>(SortKey.asc(text -> text, KeyType.codePoints()), texts);
        Encoded<String> folded = new Encoded<>(SortKey.asc(text -> text, KeyType.ignoringCase()), texts);

        assertThat(IntStream.range(1, texts.size()).filter(i -> exact.compare(i - 1, i) >= 0))
                .isEmpty();
        assertThat(IntStream.range(0, texts.size())
                        .filter(i -> !exact.decode(i, 0).equals(texts.get(i))))
                .isEmpty();
        assertThat(folded.sorted())
                .isEqualTo(texts.stream().sorted(String.CASE_INSENSITIVE_ORDER).toList());
    }

    @Test
    void ignoringCaseIsAnOrderEvenWithALoneSurrogateBeforeAPair() {
        List<String> texts = List.of("\uD800\uD83D\uDE00", "\uE000", "\uD800\uDC00");

        new Encoded<String>(SortKey.asc(text -> text, KeyType.ignoringCase()), texts)
                .assertOrderedAs(Comparator.comparing(texts::indexOf));
    }

    @Test
    void oneInstantOrdersByLocalTimeAndThenByZone() {
        OffsetDateTime utc = OffsetDateTime.parse("2024-01-01T11:00Z");
        OffsetDateTime east = OffsetDateTime.parse("2024-01-01T12:00+01:00");
        ZonedDateTime paris = ZonedDateTime.parse("2024-01-01T12:00+01:00[Europe/Paris]");
        ZonedDateTime berlin = ZonedDateTime.parse("2024-01-01T12:00+01:00[Europe/Berlin]");

        assertThat(natural(east, utc).sorted()).map(Object::toString).containsExactly(utc.toString(), east.toString());
        assertThat(natural(paris, berlin).sorted())
                .map(ZonedDateTime::getZone)
                .containsExactly(berlin.getZone(), paris.getZone());
    }

    @Test
    void keysAreCompact() {
        assertThat(natural("x".repeat(100)).key(0)).hasSize(101);
        assertThat(natural(7L).key(0)).hasSize(1);
        assertThat(natural(1_000_000L).key(0)).hasSize(4);
        assertThat(natural(Long.MIN_VALUE).key(0)).hasSize(9);
        assertThat(natural(Instant.parse("2024-01-01T00:00:00Z")).key(0)).hasSize(6);
    }

    @Test
    @SuppressWarnings("JavaUtilDate")
    void aValueOfAnotherClassIsRefusedByName() {
        SortKey<Date> key = SortKey.<Date>asc(date -> 0).thenAsc(date -> date);

        assertThatThrownBy(() -> new Encoded<>(key, List.of(new Date(0), new Timestamp(0))))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageContainingAll("Column 2", "java.sql.Timestamp", "java.util.Date", "KeyType.comparing");
        assertThatThrownBy(() -> new Encoded<>(key, List.of(new Timestamp(0), new Date(0))))
                .isInstanceOf(UnsupportedTypeException.class);
        assertThatThrownBy(() -> KeyEncoderTest.<Comparable<?>>natural(1, 2L))
                .hasMessageContaining("a java.lang.Long among values of java.lang.Integer");
        assertThatThrownBy(() -> KeyEncoderTest.<Comparable<?>>natural(DayOfWeek.MONDAY, Suit.CLUBS))
                .hasMessageContaining("Suit among values of java.time.DayOfWeek");
    }

    @Test
    void eachSortChoosesItsOwnForms() {
        SortKey<Comparable<?>> key = SortKey.asc(value -> value);

        assertThat(new Encoded<>(key, List.of(2, 1)).sorted()).isEqualTo(List.of(1, 2));
        assertThat(new Encoded<>(key, List.of("b", "a")).sorted()).isEqualTo(List.of("a", "b"));
    }

    @Test
    void anExceptionFromTheKeyFunctionPassesThroughAsItIs() {
        RuntimeException failure = new ClassCastException("mine");
        SortKey<String> key = SortKey.asc(text -> {
            throw failure;
        });

        assertThatThrownBy(() -> new Encoded<>(key, List.of("a"))).isSameAs(failure);
    }

    @Test
    void aKeyPastTheCeilingOverflowsAndOneAtItDoesNot() {
        KeyEncoder<String> encoder =
                Facades.unwrap(SortKey.<String>asc(text -> text)).newEncoder();

        assertThat(encoder.encode("x".repeat(999), new ByteSink(1000))).isTrue();
        for (String text : List.of("x".repeat(1000), "\0".repeat(500), "\u4E00".repeat(400))) {
            assertThatThrownBy(() -> encoder.encode(text, new ByteSink(1000))).isInstanceOf(ByteSink.Overflow.class);
        }
    }

    @Test
    void aKeyRebuildsOnlyTheVeryElement() {
        assertThat(new Encoded<String>(SortKey.asc(String::trim), List.of(" a")).rebuilds(0))
                .isFalse();
        assertThat(new Encoded<String>(SortKey.asc(String::trim), List.of("a")).rebuilds(0))
                .isTrue();
        assertThat(natural((String) null).rebuilds(0)).isFalse();
    }

    @Test
    void aComparatorGivesAnEmptyKeyAndSeesNullElementsItself() {
        SortKey<String> key = SortKey.comparing(Comparator.nullsFirst(Comparator.<String>reverseOrder()));
        Encoded<String> encoded = new Encoded<>(key, Arrays.asList("a", null, "b"));

        assertThat(Facades.unwrap(key).newEncoder().hasTail()).isTrue();
        assertThat(encoded.key(0)).isEmpty();
        assertThat(encoded.sorted()).containsExactly(null, "b", "a");
    }

    @Test
    void keysWrittenBeforeTheTailShowsStayValid() {
        SortKey<Release> key =
                SortKey.asc(Release::product).thenAsc(Release::version).thenDesc(Release::day);
        List<Release> releases = List.of(
                new Release("a", null, 1),
                new Release("a", new Version(1, 0), 1),
                new Release("a", null, 2),
                new Release("a", new Version(1, 1), 2));
        Encoded<Release> early = new Encoded<>(key, releases.subList(0, 1));
        Encoded<Release> all = new Encoded<>(key, releases);

        assertThat(early.encoder.hasTail()).isFalse();
        assertThat(all.encoder.hasTail()).isTrue();
        assertThat(all.sorted()).map(releases::indexOf).containsExactly(3, 1, 2, 0);
    }

    @Test
    void laterChangesToACollatorHaveNoEffect() {
        Collator collator = Collator.getInstance(Locale.ENGLISH);
        SortKey<String> key = SortKey.asc(text -> text, KeyType.collated(collator));
        collator.setStrength(Collator.PRIMARY);

        assertThat(new Encoded<>(key, List.of("B", "A", "a")).sorted()).containsExactly("a", "A", "B");
    }

    @Test
    void columnsAgreeWhenDirectionAndKeyTypeDo() {
        KeyColumn<? super String> french = column(KeyType.collated(Collator.getInstance(Locale.FRENCH)));

        assertThat(french.agreesWith(column(KeyType.collated(Collator.getInstance(Locale.FRENCH)))))
                .isTrue();
        assertThat(french.agreesWith(column(KeyType.collated(Collator.getInstance(Locale.forLanguageTag("sv"))))))
                .isFalse();
        assertThat(french.agreesWith(french.reversed())).isFalse();
        assertThat(column(KeyType.codePoints()).agreesWith(column(KeyType.codePoints())))
                .isTrue();
        assertThat(column(KeyType.codePoints()).agreesWith(column(KeyType.ignoringCase())))
                .isFalse();
    }

    private static KeyColumn<? super String> column(KeyType<String> type) {
        return Facades.unwrap(SortKey.<String, String>asc(text -> text, type))
                .columns()
                .get(0);
    }
}
