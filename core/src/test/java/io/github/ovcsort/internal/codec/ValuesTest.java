package io.github.ovcsort.internal.codec;

import static io.github.ovcsort.internal.codec.RoundTrips.assertComesBackEqual;
import static io.github.ovcsort.internal.codec.RoundTrips.assertRefusedOnArrival;
import static io.github.ovcsort.internal.codec.RoundTrips.copy;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.chrono.JapaneseDate;
import java.time.chrono.ThaiBuddhistDate;
import java.util.AbstractMap;
import java.util.BitSet;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings("JavaUtilDate")
class ValuesTest {
    private static final double ODD_NAN = Double.longBitsToDouble(0x7FF8_0000_DEAD_BEEFL);

    enum Sign {
        PLAIN,
        WITH_BODY {
            @Override
            public String toString() {
                return "body";
            }
        }
    }

    static Stream<Object> edgeValues() {
        ZonedDateTime overlap = ZonedDateTime.of(2024, 10, 27, 2, 30, 0, 1, ZoneId.of("Europe/Warsaw"));
        return Stream.of(
                "",
                "a\0",
                "\u00ff",
                "\u0100",
                "\u3fff\u4000",
                "\ud800",
                "x\udc00\ud800",
                "\uffff",
                "😀",
                true,
                Byte.MIN_VALUE,
                Short.MIN_VALUE,
                Character.MAX_VALUE,
                Integer.MIN_VALUE,
                Long.MIN_VALUE,
                Long.MAX_VALUE,
                -0.0f,
                -0.0,
                Double.MIN_VALUE,
                Double.NEGATIVE_INFINITY,
                BigInteger.ZERO,
                BigInteger.TWO.pow(200).negate(),
                new BigDecimal("9.50"),
                new BigDecimal("-1E+3"),
                new BigDecimal("0.000"),
                BigDecimal.valueOf(Long.MIN_VALUE, Integer.MIN_VALUE),
                new BigDecimal(BigInteger.TWO.pow(63), Integer.MAX_VALUE),
                new UUID(-1, 1),
                Sign.PLAIN,
                Sign.WITH_BODY,
                DayOfWeek.SUNDAY,
                Instant.MIN,
                Instant.MAX,
                LocalDate.MIN,
                LocalDate.MAX,
                LocalTime.MAX,
                LocalDateTime.MIN,
                OffsetTime.MAX,
                OffsetDateTime.MIN,
                OffsetDateTime.MAX,
                OffsetDateTime.parse("2024-01-02T03:04:05.000000006+05:45"),
                overlap.withEarlierOffsetAtOverlap(),
                overlap.withLaterOffsetAtOverlap(),
                LocalDateTime.MAX.atZone(ZoneOffset.MIN),
                LocalDateTime.MIN.atZone(ZoneId.of("Asia/Tokyo")),
                ZoneId.of("UTC+01:00"),
                ZoneOffset.ofTotalSeconds(-1),
                Duration.ofSeconds(Long.MIN_VALUE, 1),
                Period.of(1, -14, 40),
                Year.of(Year.MIN_VALUE),
                YearMonth.of(-5, 12),
                MonthDay.of(2, 29),
                JapaneseDate.of(2019, 5, 1),
                ThaiBuddhistDate.of(2567, 1, 1).atTime(LocalTime.NOON),
                JapaneseDate.from(overlap)
                        .atTime(overlap.toLocalTime())
                        .atZone(overlap.getZone())
                        .withLaterOffsetAtOverlap(),
                new Date(-1),
                new java.sql.Date(86_400_001),
                new java.sql.Time(7),
                Timestamp.from(Instant.ofEpochSecond(-5, 123_456_789)),
                Optional.empty(),
                Optional.of(Optional.of(1L)),
                OptionalInt.empty(),
                OptionalInt.of(0),
                OptionalLong.of(-1),
                OptionalDouble.of(-0.0),
                Locale.ROOT,
                Locale.CANADA_FRENCH,
                Currency.getInstance("CHF"),
                URI.create("urn:a:b%20c"),
                new File("a/b"),
                Path.of("a", "b"),
                StandardCharsets.UTF_16LE,
                BitSet.valueOf(new long[] {5, 1}),
                String.class,
                Map.entry("k", 1L),
                new AbstractMap.SimpleEntry<>(null, 1),
                new AbstractMap.SimpleImmutableEntry<>(1, null));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("edgeValues")
    void aValueAtTheEdgeOfItsTypeComesBackEqual(Object value) {
        assertComesBackEqual(value);
    }

    @Test
    void everyUtf16UnitComesBackAloneAndAmongOthers() {
        ElementCodec<String> codec = RoundTrips.builtIn();
        StringBuilder all = new StringBuilder();
        for (int unit = 0; unit <= Character.MAX_VALUE; unit++) {
            all.append((char) unit);
            assertThat(copy(codec, "a" + (char) unit)).isEqualTo("a" + (char) unit);
        }
        assertThat(copy(codec, all.toString())).isEqualTo(all.toString());
    }

    @Test
    void textOfEveryShortLengthComesBack() {
        for (int length = 0; length < 300; length++) {
            assertComesBackEqual("\u00e9".repeat(length));
        }
    }

    @Test
    void randomNumbersAndTimesComeBackEqual() {
        Random random = new Random(1);
        List<String> zones = ZoneId.getAvailableZoneIds().stream().sorted().toList();
        for (int i = 0; i < 2_000; i++) {
            BigInteger big = new BigInteger(random.nextInt(130), random).multiply(BigInteger.valueOf(i % 3 - 1));
            Instant instant = Instant.ofEpochSecond(
                    random.nextLong() >> (10 + random.nextInt(40)), random.nextInt(1_000_000_000));
            ZonedDateTime zoned = instant.atZone(ZoneId.of(zones.get(random.nextInt(zones.size()))));
            assertComesBackEqual(List.of(
                    big,
                    new BigDecimal(big, random.nextInt()),
                    instant,
                    zoned,
                    zoned.toOffsetDateTime(),
                    Timestamp.from(instant)));
        }
    }

    @Test
    void aNanKeepsItsPayload() {
        float oddFloat = Float.intBitsToFloat(0x7FC0_1234);

        assertThat(Double.doubleToRawLongBits(copy(ODD_NAN))).isEqualTo(0x7FF8_0000_DEAD_BEEFL);
        assertThat(Double.doubleToRawLongBits(copy(new double[] {ODD_NAN})[0])).isEqualTo(0x7FF8_0000_DEAD_BEEFL);
        assertThat(Float.floatToRawIntBits(copy(oddFloat))).isEqualTo(0x7FC0_1234);
        assertThat(Float.floatToRawIntBits(copy(new float[] {oddFloat})[0])).isEqualTo(0x7FC0_1234);
    }

    @Test
    void arraysKeepTheirClassesAndItems() {
        Object[] arrays = {
            new boolean[] {true, false},
            new byte[0],
            new byte[] {-1, 2},
            new short[] {-1, 2},
            new char[] {'\ud800'},
            new int[] {-1, 2},
            new long[] {Long.MIN_VALUE, 3},
            new float[] {-0f},
            new double[] {1.5, -0.0},
            new String[] {"a", null},
            new Number[] {1, 1L, 1.0},
            new int[][] {{1}, null, {}},
            new Sign[] {Sign.WITH_BODY}
        };

        Object[] copies = copy(arrays);

        assertThat(copies).isEqualTo(arrays);
        for (int i = 0; i < arrays.length; i++) {
            assertThat(copies[i]).hasSameClassAs(arrays[i]).isNotSameAs(arrays[i]);
        }
    }

    @Test
    void holdersWithoutEqualsKeepTheirContents() {
        assertThat(copy(new AtomicBoolean(true))).isTrue();
        assertThat(copy(new AtomicInteger(-3))).hasValue(-3);
        assertThat(copy(new AtomicLong(Long.MAX_VALUE))).hasValue(Long.MAX_VALUE);
        assertThat(copy(new AtomicReference<>("a"))).hasValue("a");
        assertThat(copy(new StringBuilder("\ud800")).toString()).isEqualTo("\ud800");
    }

    @Test
    void aMapsOwnEntryComesBackEqual() {
        Map.Entry<String, Long> entry =
                new HashMap<>(Map.of("k", 1L)).entrySet().iterator().next();

        assertThat(copy(entry)).isEqualTo(entry);
    }

    @Test
    @SuppressWarnings("deprecation")
    void aValueThatItsTextDoesNotDescribeIsRefused() {
        assertRefusedOnArrival(new Locale("not a language"), "is not equal to what its text");
    }

    @Test
    void aSubclassOfAValueClassIsRefusedAndNotTakenForIt() {
        assertRefusedOnArrival(new Date(1) {}, "extends java.util.Date");
        assertRefusedOnArrival(new BigDecimal("1") {}, "extends java.math.BigDecimal");
    }
}
