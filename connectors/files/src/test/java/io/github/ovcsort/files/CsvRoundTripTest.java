package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

/** What {@link Csv#write} is given comes back, and no spreadsheet runs it. */
class CsvRoundTripTest {
    private static final String[] PIECES = {
        "'", "'", "'", "=", "+", "-", "@", "\t", "\r", "\n", " ", "\0", "\uFEFF", "\uFF1D", "\"", ",", ";", "1", "(",
        "a", "b", "A1"
    };

    record Pair(String a, String b) {}

    record One(String a) {}

    record Amount(BigDecimal exact, double near) {}

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"a.csv", "a.tsv"})
    void textComesBackWhateverItStartsWithAndNoCellIsAFormula(String name) throws IOException {
        Path file = directory.resolve(name);
        // The text may line up as rows of TSV, and then it must be said that quotes count.
        FileOptions options = name.endsWith("csv")
                ? FileOptions.defaults().onNotice(notice -> {})
                : FileOptions.defaults()
                        .onNotice(notice -> {})
                        .format(FileFormat.CSV)
                        .delimiter('\t');
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            List<Pair> pairs = Stream.generate(
                            () -> new Pair(text(random), random.nextInt(9) == 0 ? null : text(random)))
                    .limit(500)
                    .toList();
            List<One> ones = pairs.stream().map(pair -> new One(pair.a())).toList();

            assertThat(writeAndRead(ones, One.class, file, options))
                    .as("seed %d", seed)
                    .isEqualTo(ones);
            assertThat(writeAndRead(pairs, Pair.class, file, options.keepFormulas()))
                    .as("seed %d", seed)
                    .isEqualTo(pairs);
            assertThat(writeAndRead(pairs, Pair.class, file, options))
                    .as("seed %d", seed)
                    .isEqualTo(pairs);
            CSVFormat format = CSVFormat.DEFAULT
                    .builder()
                    .setDelimiter(name.endsWith("csv") ? ',' : '\t')
                    .get();
            try (CSVParser cells = CSVParser.parse(Files.readString(file), format)) {
                assertThat(cells.stream().flatMap(CSVRecord::stream))
                        .as("seed %d", seed)
                        .noneMatch(cell ->
                                cell.matches("(?s)[\\s\\x00\\uFEFF]*[-=+@].*") && !cell.matches("[-+().,\\d \t]*"));
            }
        }
    }

    private static String text(Random random) {
        return random.ints(random.nextInt(6), 0, PIECES.length)
                .mapToObj(piece -> PIECES[piece])
                .collect(joining());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            =1+1           | '=1+1
            @x             | '@x
            '=x            | ''=x
            -y             | '-y
            'tis           | 'tis
            a=b            | a=b
            +1 (555) 01-23 | +1 (555) 01-23
            -              | -
            """)
    void formulasAreEscapedUnlessTheyAreKept(String text, String cell) {
        Path file = directory.resolve("a.csv");
        List<Map<String, String>> elements = List.of(Map.of("=k", text));

        assertThat(writeAndRead(elements, Map.class, file, FileOptions.defaults()))
                .isEqualTo(elements);
        assertThat(file).hasContent("'=k\n" + cell + "\n");

        assertThat(writeAndRead(
                        elements, Map.class, file, FileOptions.defaults().keepFormulas()))
                .isEqualTo(elements);
        assertThat(file).hasContent("=k\n" + text + "\n");
    }

    @Test
    void decimalsAreWrittenWithoutAnExponent() {
        Path file = directory.resolve("a.csv");

        Csv.write(
                        Flux.just("1E+2", "0E-8", "-1.50", "1E+999999")
                                .map(text -> new Amount(new BigDecimal(text), -0.5)),
                        file)
                .block(PATIENCE);

        assertThat(file).hasContent("exact,near\n100,-0.5\n0.00000000,-0.5\n-1.50,-0.5\n1E+999999,-0.5\n");
    }

    @Test
    void rowsThatLookEmptyOrLikeTheHeaderComeBack() {
        List<Pair> pairs = List.of(new Pair("", ""), new Pair(" ", null), new Pair("a", "b"), new Pair("B", "A"));

        assertThat(writeAndRead(pairs, Pair.class, directory.resolve("a.csv"), FileOptions.defaults()))
                .isEqualTo(pairs);
    }

    @Test
    void anElementThatWouldNotComeBackIsRefused() {
        Flux<Pair> pairs = Flux.just(new Pair("x", null), new Pair(null, null));

        assertThatThrownBy(() -> Csv.write(pairs, directory.resolve("a.csv")).block(PATIENCE))
                .hasMessageContainingAll("element 2 has no value but null", "Filter it out");
        assertThat(directory).isEmptyDirectory();
    }

    private static List<?> writeAndRead(List<?> elements, Class<?> type, Path file, FileOptions options) {
        return Csv.write(Flux.fromIterable(elements), file, options)
                .thenMany(Csv.read(file, type, options))
                .collectList()
                .block(PATIENCE);
    }
}
