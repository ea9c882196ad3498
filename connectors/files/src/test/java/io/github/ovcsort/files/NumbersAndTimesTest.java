package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.files.error.FileException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

/** Readers and writers take numbers and times as the command does. In these tables a bar ends a line. */
class NumbersAndTimesTest {
    private static final FileOptions DEFAULTS = FileOptions.defaults();
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

    record Sale(String item, BigDecimal total) {}

    record Count(String item, int total) {}

    record Ratio(String item, Optional<Double> total) {}

    record Share(String item, OptionalDouble total) {}

    record Event(Instant at, LocalDate day) {}

    record Stamp(OffsetDateTime at) {}

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(classes = {Sale.class, Count.class, Ratio.class, Share.class, double[].class, BigDecimal[].class})
    void aPointThatMaySeparateThousandsStopsBetweenSemicolons(Class<?> type) throws IOException {
        Path file = save("item;total|1;950|2;1.234|");

        assertThatThrownBy(() -> all(Csv.read(file, type)))
                .isInstanceOf(FileException.class)
                .hasMessageContainingAll("line 3", "\"1.234\"", "decimalComma()", "decimalPoint()");
    }

    @Test
    void theOptionsOrTheColumnSettleThePoint() throws IOException {
        Path file = save("item;total|1.000;1.234|");

        assertThat(all(Csv.read(file, Count.class, DEFAULTS.decimalComma()))).containsExactly(new Count("1.000", 1234));
        assertThat(all(Csv.read(file, Sale.class, DEFAULTS.decimalPoint())))
                .containsExactly(new Sale("1.000", new BigDecimal("1.234")));
        assertThat(all(Csv.read(save("item;total|a;1.234|b;0.5|"), Sale.class)))
                .first()
                .isEqualTo(new Sale("a", new BigDecimal("1.234")));
        assertThat(all(Csv.read(save("item,total|a,1.234|"), Sale.class)))
                .containsExactly(new Sale("a", new BigDecimal("1.234")));
        assertThatThrownBy(() -> all(Csv.read(save("item;total|0.5;1.234|"), Sale.class)))
                .hasMessageContaining("column \"total\"");
    }

    @Test
    void aDecimalCommaIsReadAndWrittenOnRequest() throws IOException {
        Path file = save("item;total|a.b;-1.234,50|");
        FileOptions comma = DEFAULTS.decimalComma();

        assertThatThrownBy(() -> all(Csv.read(file, Sale.class)))
                .hasMessageContainingAll("line 2, column \"total\"", "decimalComma()");
        Csv.write(Csv.read(file, Sale.class, comma), file, comma.delimiter(';')).block(PATIENCE);

        assertThat(file).hasContent("item;total\na.b;\"-1234,50\"\n");
        assertThat(all(Csv.read(file, Sale.class, comma))).containsExactly(new Sale("a.b", new BigDecimal("-1234.50")));
        assertThatThrownBy(() -> all(Csv.read(save("item;total|a;1.5|"), Sale.class, comma)))
                .hasMessageContaining("not a number under decimalComma()");
    }

    @Test
    void timesAreReadAndWrittenInAPatternAndAZone() throws IOException {
        FileOptions german = DEFAULTS.timeFormat("dd.MM.yyyy HH:mm").zone(BERLIN);
        Event event = new Event(Instant.parse("2025-07-01T10:30:00Z"), LocalDate.of(2025, 3, 4));
        Path csv = directory.resolve("b.csv");
        Path json = directory.resolve("b.jsonl");

        Csv.write(Flux.just(event), csv, german).block(PATIENCE);
        JsonLines.write(Flux.just(event), json, german).block(PATIENCE);

        assertThat(csv).hasContent("at,day\n01.07.2025 12:30,04.03.2025 00:00\n");
        assertThat(json).content().contains("\"01.07.2025 12:30\"");
        assertThat(all(Csv.read(csv, Event.class, german))).containsExactly(event);
        assertThat(all(JsonLines.read(json, Event.class, german))).containsExactly(event);
        for (String at : List.of("2025-07-01 12:30", "2025-07-01T12:30:00", "2025-07-01T10:30:00Z")) {
            assertThat(all(Csv.read(save("at,day|" + at + ",2025-03-04|"), Event.class, DEFAULTS.zone(BERLIN))))
                    .containsExactly(event);
        }
        assertThatThrownBy(() -> all(Csv.read(save("at|26.10.2025 02:30|"), Stamp.class, german)))
                .hasMessageContainingAll("line 2, column \"at\"", "skips or repeats");
    }

    @ParameterizedTest
    @CsvSource({"yyyy-MM-dd HH:mm, 2025-07-01 10:30", "yyyy-MM-dd HH:mm xxx, 2025-07-01 12:30 +02:00"})
    void aPatternKeepsTheInstantWithOrWithoutAnOffset(String pattern, String written) {
        Path file = directory.resolve("a.csv");
        Stamp stamp = new Stamp(OffsetDateTime.parse("2025-07-01T12:30+02:00"));

        Csv.write(Flux.just(stamp), file, DEFAULTS.timeFormat(pattern)).block(PATIENCE);

        assertThat(file).hasContent("at\n" + written + "\n");
        assertThat(all(Csv.read(file, Stamp.class, DEFAULTS.timeFormat(pattern)))
                        .get(0)
                        .at())
                .isAtSameInstantAs(stamp.at());
    }

    @Test
    void aValueInAnotherNotationNamesTheOption() {
        assertThatThrownBy(() -> all(Csv.read(save("at,day|,04.03.2025|"), Event.class)))
                .hasMessageContainingAll("\"day\"", "timeFormat()");
        assertThatThrownBy(() -> all(Csv.read(save("item,total|a,\"1,250.5\"|"), Sale.class)))
                .hasMessageContainingAll("\"total\"", "decimalPoint()");
    }

    @Test
    void aJobTakesThemFromItsFileOptionsToo() {
        Sorted sorted =
                Sorted.of("a.csv", "k;n\na;1.200\nb;950\n", FileOptions::decimalComma, sort -> sort.by("n:number"));

        assertThat(sorted).isEqualTo(new Sorted("k;n\nb;950\na;1.200\n", List.of()));
    }

    private Path save(String table) throws IOException {
        return Files.writeString(directory.resolve("a.csv"), table.replace('|', '\n'));
    }

    private static <T> List<T> all(Flux<T> elements) {
        return elements.collectList().block(PATIENCE);
    }
}
