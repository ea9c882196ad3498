package io.github.ovcsort.files;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.ovcsort.files.error.FileException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FilesAsTheyComeTest {
    private static final String CSV = "name,größe\n€,1\né,20\nZoe,5\né,3\n";

    private static final String CSV_SORTED = "name,größe\nZoe,5\né,3\né,20\n€,1\n";

    static Stream<Arguments> waysToSave() {
        return Stream.of(
                way("CRLF", UTF_8, text -> text.replace("\n", "\r\n")),
                way("CR CR LF", UTF_8, text -> text.replace("\n", "\r\r\n")),
                way("CR", UTF_8, text -> text.replace("\n", "\r")),
                way(
                        "mixed line ends",
                        UTF_8,
                        text -> text.replaceAll("(20.?)\n", "$1\r\n").replaceAll("(5.?)\n", "$1\r")),
                way("a BOM", UTF_8, text -> "\uFEFF" + text),
                way("UTF-16LE", UTF_16LE, text -> "\uFEFF" + text),
                way("UTF-16BE", UTF_16BE, text -> "\uFEFF" + text),
                way("UTF-32", Charset.forName("UTF-32LE"), text -> "\uFEFF" + text),
                way("spaces", UTF_8, text -> text.replace(",", " , ").replace("\n", " \n")),
                way(
                        "names in capitals",
                        UTF_8,
                        text -> text.replace("name", "NAME").replace("größe", "GRÖßE")),
                way("exponents", UTF_8, text -> text.replace("20", "2.0E+1")));
    }

    static Stream<Arguments> waysToSaveCsv() {
        return Stream.of(
                way("semicolons", UTF_8, text -> text.replace(',', ';')),
                way("tabs", UTF_8, text -> text.replace(',', '\t')),
                way("a sep= line", UTF_8, text -> "sep=^\r\n" + text.replace(',', '^')),
                way(
                        "everything quoted",
                        UTF_8,
                        text -> text.replaceAll("[^,\n]+", "\"$0\"").replace(",", "; ")),
                way("line breaks in quotes", UTF_8, text -> text.replace("Zoe", "\"Zoe\r\n\"\"a,b\n\"")),
                way("a delimiter after each row", UTF_8, text -> text.replace("\n", ",\n")));
    }

    private static Arguments way(String name, Charset charset, UnaryOperator<String> change) {
        return arguments(name, charset, change);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"waysToSave", "waysToSaveCsv"})
    void csvSortsAsTheCleanFileDoes(String way, Charset charset, UnaryOperator<String> change) {
        FileSort sort =
                Sorted.input("a.csv", change.apply(CSV).getBytes(charset)).by("name", "größe:number");

        assertThat(Sorted.bytesOf(sort)).isEqualTo(change.apply(CSV_SORTED).getBytes(charset));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("waysToSave")
    void jsonLinesSortAsTheCleanFileDoes(String way, Charset charset, UnaryOperator<String> change) {
        FileSort sort = Sorted.input("a.jsonl", change.apply(json(CSV)).getBytes(charset))
                .by("name", "größe");

        assertThat(Sorted.bytesOf(sort))
                .isEqualTo(change.apply(json(CSV_SORTED)).getBytes(charset));
    }

    private static String json(String csv) {
        return csv.substring(csv.indexOf('\n') + 1).replaceAll("(.+),(.+)", "{\"name\":\"$1\",\"größe\":$2}");
    }

    @Test
    void withoutAKeyCsvComparesValueByValue() {
        assertThat(Sorted.of("a.csv", "k;v\na b;1\n\"a\";2\n").text()).isEqualTo("k;v\n\"a\";2\na b;1\n");
    }

    @Test
    void emptyRowsAreDroppedAndCounted() {
        assertThat(Sorted.of("a.csv", "\nk,v\nb,1\n \n,\n\"\",\"\"\na,2\n", "k"))
                .isEqualTo(new Sorted("k,v\na,2\nb,1\n", List.of("a.csv: dropped 4 empty rows.")));
        assertThat(Sorted.of("a.jsonl", "2\n \t\n1\n"))
                .isEqualTo(new Sorted("1\n2\n", List.of("a.jsonl: dropped 1 empty row.")));
    }

    static Stream<Arguments> ambiguities() {
        return Stream.of(
                arguments("a.csv", "Report\n\nk,n\na,1\nb,2\n", "2", "line 1, column 1: \"Report\"", "skip(2)"),
                arguments(
                        "a.csv",
                        "Report, 2024\nk;n;x\na;1;y\nb;2;z\n",
                        "2",
                        "line 1, column 1: \"Report, 2024\"",
                        "skip(1)"),
                arguments("a.csv", "Report,,\nk,n,x\na,1,y\n", "2", "line 1, column 1: \"Report\"", "skip(1)"),
                arguments("a.csv", "By,Ann\nk,n\na,1\n", "n", "line 1: there is no column \"n\"", "skip(1)"),
                arguments("a.csv", "k,n\na,1\nTotal,1\n", "k", "line 3, column \"k\": \"Total\"", "footer(1)"),
                arguments(
                        "a.csv",
                        "k,n\n1,1\nGrand total:,1\n",
                        "k:number",
                        "line 3, column \"k\": \"Grand total:\"",
                        "footer(1)"),
                arguments(
                        "a.csv", "k,n\na,1\nSum,1\n\nSource: us\n", "k", "line 3, column \"k\": \"Sum\"", "footer(2)"),
                arguments("a.csv", "k,c,n\na,x,1\nTotal:,All,1\n", "k", "line 3, column \"k\"", "footer(1)"),
                arguments("a.csv", "k,n\na,1\nTotal,1\nMade by,Ann\n", "k", "line 3, column \"k\"", "footer(2)"),
                arguments("a.csv", "k,n\na,1\nTotal,1\n\nMade,2024\n", "k", "line 3, column \"k\"", "footer(2)"),
                arguments("a.csv", "k,n\na,1\nb,2\n(2 rows)\n", "k", "line 4, column \"k\": \"(2 rows)\"", "footer(1)"),
                arguments("a.csv", "n\n12,5\n3,5\n", "n:number", "line 2, column \"n\": \"12,5\"", "decimalComma()"),
                arguments("a.csv", "k;n\na;1,5\n", "n:number", "line 2, column \"n\": \"1,5\"", "decimalComma()"),
                arguments(
                        "a.csv", "k,n\na,\"1,234\"\n", "n:number", "line 2, column \"n\": \"1,234\"", "decimalPoint()"),
                arguments(
                        "a.csv", "k,n\na,1\nb,2\nc,1,5\n", "n:number", "line 4, column 3: \"5\"", "noHeader().skip(1)"),
                arguments(
                        "a.csv",
                        "k,n\na,n/a\n",
                        "n:number",
                        "line 2, column \"n\": \"n/a\"",
                        "invalid(InvalidValues.LAST)"),
                arguments(
                        "a.csv",
                        "t\n03/04/2024 9:30\n",
                        "t:time",
                        "line 2, column \"t\": \"03/04/2024 9:30\"",
                        "timeFormat(\"d/M/yyyy H:mm\")"),
                arguments("a.csv", "t\n2026060\n", "t:time", "line 2, column \"t\": \"2026060\"", ":number"),
                arguments("a.csv", "t\n45000\n", "t:time", "line 2, column \"t\": \"45000\"", ":number"),
                arguments("a.csv", "k,n\na,\"1\nb,2\n", "k", "line 2, column 2: \"\"1\"", "noQuotes()"),
                arguments("a.csv", "k,n\n\"a,1\n\"b\",2\n", "k", "line 2, column 1: \"\"a,1\"", "noQuotes()"),
                arguments("a.csv", "k,n;x\na,1;2\n", "1", "line 1: both ',' and ';'", "delimiter()"),
                arguments("a.csv", "k,n\n", "x", "line 1: there is no column \"x\"", "\"k\", \"n\""),
                arguments(
                        "a.csv", "k,n\n", "n:numeric", "line 1: there is no column \"n:numeric\"", "text|number|time"),
                arguments("a.csv", "k,K\n", "3", "line 1: there is no column \"3\"", "\"k\", \"K\""),
                arguments("a.csv", "k,k\n", "k", "line 1: columns 1 and 2", "position"),
                arguments("a.txt", "k,n\n", "k", "no column \"k\"", "format(FileFormat.CSV)"),
                arguments("a.json", "[\n{\"n\":1}\n]\n", "n", "line 1: \"[\" starts a JSON array", "jq -c"),
                arguments("a.json", "[" + "{\"n\":1},".repeat(9999) + "{}]", "n", "starts a JSON array", "jq -c"),
                arguments("a.json", "{\n\"n\":1\n}\n", "n", "line 1: \"{\" starts JSON that spans", "jq -c"),
                arguments("a.jsonl", "// export\n{}\n", "n", "line 1, column 1: not valid JSON", "skip(1)"),
                arguments("a.jsonl", "{\"n\":1}\n{\"n\":2", "n", "line 2, column 7: not valid JSON", "the row ends"),
                arguments(
                        "a.jsonl",
                        "{\"n\":1}\n{\"n\":\"n/a\"}\n",
                        "n",
                        "line 2, column \"n\": \"n/a\"",
                        "by(\"n:number\")"),
                arguments("a.jsonl", "{\"n\":{}}\n", "n", "line 1, column \"n\": \"{}\"", "JSON Pointer"),
                arguments(
                        "a.jsonl",
                        "{\"a\":{\"b\":1}}\n",
                        "a.b",
                        "no row has the field \"a.b\". The first row has \"a\"",
                        "/a/b"));
    }

    @ParameterizedTest(name = "{3}")
    @MethodSource("ambiguities")
    void whatIsAmbiguousIsRefusedWithItsPlaceAndRemedy(
            String name, String text, String key, String place, String remedy) {
        assertThatThrownBy(() -> Sorted.of(name, text, key))
                .isInstanceOf(FileException.class)
                .hasMessageStartingWith(name)
                .hasMessageContainingAll(place, remedy);
    }

    static Stream<Arguments> doubts() {
        return Stream.of(
                arguments("b,2\na,1\n", "1", "noHeader()"),
                arguments("k,n\n,kg\na,1\nb,2\n", "k", "skip(2)"),
                arguments("k,1\na,b\n", "1", "write 01"));
    }

    @ParameterizedTest(name = "{2}")
    @MethodSource("doubts")
    void whatIsOnlyDoubtfulIsSortedWithANotice(String text, String key, String remedy) {
        assertThat(Sorted.of("a.csv", text, key).notices())
                .singleElement()
                .asString()
                .contains(remedy);
    }

    @Test
    void spacesInsideAJsonStringCount() {
        Sorted sorted = Sorted.of("a.jsonl", "{\"k\":\"a\"}\n{\"k\":\" b\"}\n", "k");

        assertThat(sorted.text()).startsWith("{\"k\":\" b\"}");
    }

    @Test
    void aColumnOfDecimalCommasIsNotSplitAtThem() {
        UnaryOperator<FileSort> sort = files -> files.by("1:number").decimalComma();

        assertThat(Sorted.of("a.csv", "n\n12,5\n12,25\n3\n", layout -> layout, sort)
                        .text())
                .isEqualTo("n\n3\n12,25\n12,5\n");
        assertThat(Sorted.of("a.csv", "12,5\n12,25\n", FileOptions::noHeader, sort)
                        .text())
                .isEqualTo("12,25\n12,5\n");
        assertThat(Sorted.of("a.csv", "n,m\n12,5\n12,25\n", layout -> layout, sort)
                        .text())
                .isEqualTo("n,m\n12,5\n12,25\n");
    }

    @Test
    void ordinaryFilesDrawNoRemark() {
        assertThat(Sorted.of("a.csv", "k,c,n\nTotal Recall,US,1990\n", "k").notices())
                .isEmpty();
        assertThat(Sorted.of("a.csv", "k,city\nTotal,Paris\n", "k").notices()).isEmpty();
        assertThat(Sorted.of("a.csv", "k,n\nTotal,1\nShell,2\n", "k").notices()).isEmpty();
        assertThat(Sorted.of("a.csv", ",a,b\nx,y,z\n", "a").notices()).isEmpty();
        assertThat(Sorted.of("a.csv", "k,2020,2021\na,1,2\nb,3,4\n", "2021:number")
                        .notices())
                .isEmpty();
        assertThat(Sorted.of("a.csv", "zip\n10\n", "zip:text").notices()).isEmpty();
        assertThat(Sorted.of("a.tsv", "k\tv\n\"Al\" Y\t5\" nail\n", "k").notices())
                .isEmpty();
    }

    @Test
    void theFlagsSettleIt() {
        Sorted report = Sorted.of(
                "a.csv",
                "Report \"24\n\nt;n\n04/03/2024;1.234,5\n03/04/2024;2\n04/03/2024;999,5\n\nTotal;2.236\n\nSource: us",
                layout -> layout.skip(2).footer(2),
                sort -> sort.by("t:time", "n:number").decimalComma().timeFormat("d/M/yyyy"));

        assertThat(report.text())
                .isEqualTo(
                        "Report \"24\n\nt;n\n04/03/2024;999,5\n04/03/2024;1.234,5\n03/04/2024;2\nTotal;2.236\n\nSource: us\n");
        assertThat(Sorted.of(
                                "a.csv",
                                "k,n\nb,\"1\nTotal,2\n",
                                layout -> layout.noQuotes().footer(0),
                                sort -> sort.by("k"))
                        .text())
                .isEqualTo("k,n\nTotal,2\nb,\"1\n");
    }

    @Test
    void commasInProseDoNotVieWithADelimiterThatGivesMoreColumns() {
        assertThat(Sorted.of("a.csv", "2;Lee, Ann;x\n1;Day, Bo;y\n", FileOptions::noHeader, sort -> sort.by("2"))
                        .text())
                .isEqualTo("1;Day, Bo;y\n2;Lee, Ann;x\n");
        assertThatThrownBy(() -> Sorted.of("a.csv", "2,a;b;c\n1,d;e;f\n", FileOptions::noHeader, sort -> sort.by("2")))
                .hasMessageContaining("split the rows evenly");
    }
}
