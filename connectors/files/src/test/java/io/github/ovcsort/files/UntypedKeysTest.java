package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.error.OutOfOrderException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys that have no type. In these tables a space ends a row, and an underscore is a space. */
class UntypedKeysTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    v      | 900 1000 85                    | 85 900 1000
                    v:desc | 900 1000 85                    | 1000 900 85
                    v      | -1.5 2e3 -10 .5 +7             | -10 -1.5 .5 +7 2e3
                    v      | 900 n/a 1000 NA                | 900 1000 NA n/a
                    v:desc | 900 soon 1000 soon 85          | 1000 900 85 soon soon
                    v      | 1.10 7 1.1 007 1.100           | 1.1 1.10 1.100 007 7
                    v      | 900 "1,000.5" 85               | 85 900 "1,000.5"
                    v      | $900 $1000 -$85                | -$85 $900 $1000
                    v:desc | 5% 12% 9.5%                    | 12% 9.5% 5%
                    v      | 12_kg 9_kg 100_kg              | 9_kg 12_kg 100_kg
                    v      | 9 10 apple pear                | 10 9 apple pear
                    v      | 12A 3B 14K 9C                  | 12A 14K 3B 9C
                    v      | 1.2.9 1.2.10                   | 1.2.10 1.2.9
                    v      | 10:30 09:05                    | 09:05 10:30
                    v      | 5G 3G 4G                       | 3G 4G 5G
                    v      | 2026-01-05 2025-09-30          | 2025-09-30 2026-01-05
                    v:text | 900 1000 85                    | 1000 85 900
                    v      | 2026-01-01T09:00Z 2026-01-01T10:00+02:00    | 2026-01-01T10:00+02:00 2026-01-01T09:00Z
                    v      | 2026-01-01T09:00:00.5Z 2026-01-01T09:00:00Z | 2026-01-01T09:00:00Z 2026-01-01T09:00:00.5Z
                    """)
    void valuesComeInTheOrderThatTheyStandFor(String key, String values, String expected) {
        assertThat(Sorted.of("a.csv", table(values), key)).isEqualTo(new Sorted(table(expected), List.of()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.1 1.10 01.1 1.1e0 +1.1 0 -0 0.0 0. 1000 1e3 1_000",
                "2026-01-02T00:00Z 2026-01-01T24:00Z 2026-01-02_00:00Z 2026/01/02T00:00Z 2026-01-02T00:00:00.0Z 2026-01-02T00:00+00:00 2026-01-02T01:00+01"
            })
    void equalStillMeansTheSameText(String values) {
        String twice = table(values + " " + values);
        int count = values.split(" ", -1).length;

        assertThat(Written.of(FileSort.of().by("v").distinct(Keep.FIRST), "csv", twice)
                        .rows())
                .isEqualTo(count);
        assertThat(Written.of(FileGroup.of().by("v").count(), "csv", twice).rows())
                .isEqualTo(count);
        assertThat(Written.of(FileJoin.of().by("v"), "csv", table(values), table(values))
                        .rows())
                .isEqualTo(count);
        assertThat(Written.of(FileDiff.of().by("v"), "csv", table(values), table(values))
                        .rows())
                .isZero();
    }

    @Test
    void anAccentMatchesWhetherOrNotItIsSavedApartAndASortComparesBytes() {
        String joined = "v\ncaf\u00E9\n";
        String apart = "v\ncafe\u0301\n";

        assertThat(Written.of(FileJoin.of().by("v"), "csv", joined, apart).rows())
                .isOne();
        assertThat(Written.of(FileJoin.of().by("v:text"), "csv", joined, apart).rows())
                .isZero();
        assertThat(Sorted.of("a.csv", "v\ncaf\u00E9\ncaff\ncafe\u0301\n", "v").text())
                .isEqualTo("v\ncafe\u0301\ncaff\ncaf\u00E9\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    9/30/2025 1/5/2026           | v:time | timeFormat("M/d/yyyy")
                    03.04.25 01.05.26            | v:time | timeFormat("d.M.yy") if the day comes first
                    2025/9/30 2025/10/1          | v:time | timeFormat("yyyy/M/d")
                    Sep_30_2025 Jan_5_2026       | v:time | timeFormat("MMM d yyyy")
                    30-Sep-25 5-Jan-26           | v:time | timeFormat("d-MMM-yy")
                    9:05 10:30                   | v:time | timeFormat("H:mm")
                    11:05_AM 01:30_PM            | v:time | timeFormat("h:mm a")
                    900K 1.5G                    | v:size | looks like a size
                    512 4.0K 512 512              | v:size | looks like a size
                    """)
    void whatWouldMisleadAsTextStopsWhereItsOrderCounts(String values, String type, String advice) {
        String csv = table(values);
        String json =
                csv.lines().skip(1).map(value -> "{\"v\":\"" + value + "\"}\n").collect(Collectors.joining());

        assertThatThrownBy(() -> Sorted.of("a.csv", csv, "v"))
                .hasMessageContainingAll("a.csv, line ", "column \"v\"", type, advice, "v:text");
        assertThatThrownBy(() -> Written.of(FileGroup.of().by("v").max("v"), "csv", csv))
                .hasMessageContainingAll("max(\"" + type, advice);
        assertThatThrownBy(() -> Written.with(FileSort.of().by("v"), "csv", csv).check())
                .hasMessageContaining(advice);
        if (!values.contains("512")) {
            assertThatThrownBy(() -> Sorted.of("a.jsonl", json, "v")).hasMessageContainingAll(type, advice);
        }
        assertThat(Written.of(FileGroup.of().by("v"), "csv", csv).rows()).isEqualTo(2);
        assertThat(Sorted.of("a.csv", csv, "v:text").text().lines().skip(1)).isSorted();
    }

    @ParameterizedTest
    @ValueSource(strings = {"900 (40.5) 85", "900 40- 85", "$900 ($40) $85"})
    void aNegativeAmountAsAccountsWriteItDoesNotPassForAWord(String values) {
        assertThatThrownBy(() -> Sorted.of("a.csv", table(values), "v"))
                .hasMessageContainingAll("line 3", "negative", "v:text");
    }

    @Test
    void aPatternIsEnoughToOrderDates() {
        assertThat(Sorted.of(
                        "a.csv",
                        table("1/5/2026 9/30/2025"),
                        same -> same,
                        sort -> sort.by("v").timeFormat("M/d/yyyy")))
                .isEqualTo(new Sorted(table("9/30/2025 1/5/2026"), List.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"v", "v:number"})
    void aPointBetweenSemicolonsStopsUnlessSomethingSettlesIt(String key) {
        String table = "k;v\na;1.200\nb;950\n";

        assertThatThrownBy(() -> Sorted.of("a.csv", table, key))
                .hasMessageContainingAll("line 2", "decimalComma()", "decimalPoint()", "v:text");
        assertThatThrownBy(() -> Written.of(FileGroup.of().by("k").min(key).sum("v"), "csv", table))
                .hasMessageContaining("decimalComma()");
        assertThatThrownBy(() -> Written.of(FileGroup.of().by("k").sum(key), "csv", table))
                .hasMessageEndingWith("decimalPoint() if it starts a fraction.");
        assertThat(Written.of(FileSort.of().by(key).decimalComma(), "csv", table)
                        .text())
                .isEqualTo("k;v\nb;950\na;1.200\n");
        assertThat(Sorted.of("a.csv", table + "c;0.5\n", key).text()).isEqualTo("k;v\nc;0.5\na;1.200\nb;950\n");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {"7|\"1,200\"|decimalPoint()", "7|1.5G|v:size", "10:30|9:05|v:time", "$7|€5|unit"})
    void whatComesLongAfterTheSampleStopsToo(String usual, String late, String advice) {
        FileSort sort = Written.with(FileSort.of().by("v"), "csv", table((usual + " ").repeat(200_000) + late));

        assertThatThrownBy(() -> Written.of(sort, SortOptions.defaults().memory("256KiB")))
                .hasMessageContainingAll(advice, "v:text");
    }

    @Test
    void theOrderIsTheSameAtAnyBudgetAndWhereverTheValuesStart() {
        Random random = new Random(1);
        List<Integer> numbers = random.ints(50_000, 0, 100_000).boxed().toList();
        for (int emptyRows : new int[] {0, 20_000, 800_000}) {
            String empty = "a,\n".repeat(emptyRows);
            String rows = numbers.stream().map(n -> "a," + n + "\n").collect(Collectors.joining());
            String sorted = numbers.stream().sorted().map(n -> "a," + n + "\n").collect(Collectors.joining());

            Written written = Written.of(
                    Written.with(FileSort.of().by("v"), "csv", "k,v\n" + empty + rows),
                    SortOptions.defaults().memory("256KiB"));

            assertThat(written.text().equals("k,v\n" + sorted + empty)).isTrue();
            assertThat(written.stats().spilledBytes()).isPositive();
        }
    }

    @Test
    void severalFilesAreSampledAsOne() throws IOException {
        Path first = Files.writeString(directory.resolve("1.csv"), table("soon"));
        Path second = Files.writeString(directory.resolve("2.csv"), table("900 1000 85"));

        assertThat(Written.of(FileSort.of(first, second).by("v"), SortOptions.defaults())
                        .text())
                .isEqualTo(table("85 900 1000 soon"));
        assertThat(Sorted.of("a.csv", table("900 v 1000"), "v").text()).isEqualTo(table("900 1000"));
    }

    @Test
    void checkAcceptsWhatSortWroteThoughItsNumbersHaveMovedToTheTop() throws IOException {
        Path file = Files.writeString(
                directory.resolve("a.csv"),
                table(IntStream.range(0, 3000).mapToObj(i -> i + " x" + i).collect(Collectors.joining(" "))));
        FileSort.of(file).by("v").writeTo(file);

        assertThat(FileSort.of(file).by("v").check()).isEqualTo(6000);
        Files.writeString(file, table("1000 85 900"));
        assertThatThrownBy(() -> FileSort.of(file).by("v").check()).isInstanceOf(OutOfOrderException.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    007 345           | 7 345                  | 007               | v:number
                    1 2               | 1.0 2.0                | 1                 | v:number
                    7 007 8           | 7 x y z                | 007               | v:number
                    2026-01-01T09:00Z | 2026-01-01T10:00+01:00 | 2026-01-01T09:00Z | v:time
                    """)
    void aMatchThatOnlyTheValueWouldGiveStopsAJoinAndADiff(String left, String right, String spelling, String type) {
        String[] parts = {"a.csv has \"" + spelling + '"', "b.csv", type, "v:text"};

        assertThatThrownBy(() -> Written.of(FileJoin.of().by("v"), "csv", table(left), table(right)))
                .hasMessageContainingAll(parts);
        assertThatThrownBy(() -> Written.of(FileDiff.of().by("v"), "csv", table(left), table(right)))
                .hasMessageContainingAll(parts);
        assertThat(Written.of(FileJoin.of().by(type).invalid(InvalidValues.LAST), "csv", table(left), table(right))
                        .rows())
                .isGreaterThan(Written.of(FileJoin.of().by("v:text"), "csv", table(left), table(right))
                        .rows());
    }

    @Test
    void spellingsStopOnlyWhereTheyCostAMatchAndAtAnyDepth() throws IOException {
        FileJoin join = FileJoin.of().by("v", "w");
        String many = IntStream.range(0, 50_000).mapToObj(i -> i + ",a\n").collect(Collectors.joining("", "v,w\n", ""));
        Path output = directory.resolve("out.csv");

        assertThat(Written.of(join, "csv", "v,w\n007,a\n345,a\n", "v,w\n7,b\n345,a\n")
                        .text())
                .isEqualTo("v,w\n345,a\n");
        assertThatThrownBy(() -> Written.with(join, "csv", many + "099999,b\n099999,c\n", many + "99999,b\n")
                        .options(SortOptions.defaults().memory("256KiB"))
                        .writeTo(output))
                .hasMessageContainingAll("\"099999\"", "v:number");
        assertThat(Disk.namesIn(directory)).isEmpty();
    }

    @Test
    void groupsAndExtremesGoByValueToo() {
        assertThat(Written.of(
                                FileGroup.of().by("k").max("v").min("t"),
                                "csv",
                                "k,v,t\n10,900,Up\n9,5,Jaws\n10,1000,1984\n9,,Heat\n")
                        .text())
                .isEqualTo("k,max_v,min_t\n9,5,Heat\n10,1000,1984\n");
    }

    private static String table(String values) {
        return "v\n" + values.replace(' ', '\n').replace('_', ' ') + "\n";
    }
}
