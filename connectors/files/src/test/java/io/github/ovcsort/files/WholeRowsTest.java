package io.github.ovcsort.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The ways in which a row can be split, joined to another, dropped or taken for what it is not. */
class WholeRowsTest {
    @TempDir
    Path directory;

    @Test
    void rowsThatEndInCrCrLfKeepTheirEnds() throws IOException {
        assertThat(Sorted.of("a.csv", "id,n\r\r\nb,1\r\r\na,2", "id"))
                .isEqualTo(new Sorted("id,n\r\r\na,2\r\r\nb,1\r\r\n", List.of()));
        assertThat(Sorted.of("a.jsonl", "2\r\r\n1\r\r\n")).isEqualTo(new Sorted("1\r\r\n2\r\r\n", List.of()));
        assertThat(Sorted.of("a", "2026-01-02\r\r\n2026-01-01\r\r\n", "1:time").text())
                .isEqualTo("2026-01-01\r\r\n2026-01-02\r\r\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.csv | k,v␊b,first␍zz␊a,x␊            | line 2 ends in CR where the first row has LF   | in quotes
            a.csv | k,v␍first␊zz,1␍                | line 2 ends in LF where the first row has CR   | in quotes
            a.csv | k,v␍␊b,first␊zz␍␊a,2␍␊         | line 2 ends in LF where the first row has CRLF | in quotes
            a.tsv | k→v␊5→x␊4→"open␊3→y␊2→pipe 3"␊ | several lines into one                         | noQuotes()
            a.tsv | k→v→w␊a→"open→pipe 3"␊b→c→d␊   | several columns into one                       | FileFormat.CSV
            """)
    void aRowThatCanBeReadInTwoWaysIsRefused(String name, String table, String problem, String remedy) {
        assertThatThrownBy(() -> Sorted.of(name, spell(table), "k:text"))
                .hasMessageContainingAll(name, problem, remedy);
    }

    @Test
    void inCsvQuotesAroundWholeRowsAreReadAsTheStandardHasThem() {
        Sorted sorted = Sorted.of("a.csv", spell("k,v␊4,\"open␊3,y␊2,pipe 3\"␊1,x␊"), "k:text");

        assertThat(sorted.text()).isEqualTo(spell("k,v␊1,x␊4,\"open␊3,y␊2,pipe 3\"␊"));
        assertThat(sorted.notices()).singleElement().asString().contains("line 2", "several lines", "noQuotes()");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.csv | k,v␊a,1␍␊b,2␊
            a.csv | k,v␍␊a,"one␊two"␍␊b,"x␍y"␍␊
            a.csv | k,v␊a,"12 Main St␊Salem, MA"␊
            a.tsv | k→v␊a→"one␊two"␊b→"x→y"␊
            a.csv | k,v␊k,w␊
            a.csv | k,v␊a,first␍b,1␊c,x␊
            """)
    void aCleanTableDrawsNoRemark(String name, String table) {
        assertThat(Sorted.of(name, spell(table), "k")).isEqualTo(new Sorted(spell(table), List.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            k␊Stone, J␊Abel, K␊Bell, A␊Abel, B␊ | k␊Abel, B␊Abel, K␊Bell, A␊Stone, J␊
            k␊c;1␊a;3␊b;2␊a;1␊                  | k␊a;1␊a;3␊b;2␊c;1␊
            """)
    void aTsvOfOneColumnIsSortedByItsWholeValues(String table, String sorted) {
        assertThat(Sorted.of("a.tsv", spell(table), "k")).isEqualTo(new Sorted(spell(sorted), List.of()));
    }

    @Test
    void inPlainTextCrCrLfHoldsAnEmptyLine() throws IOException {
        Path file = save("a.txt", "a\r\r\nb");

        assertThat(Lines.read(file).collectList().block(Disk.PATIENCE)).containsExactly("a", "", "b");
        assertThat(Rows.read(file).map(Row::line).collectList().block(Disk.PATIENCE))
                .containsExactly(1L, 2L, 3L);
    }

    @Test
    void withoutQuotesEachLineOfATsvIsARow() {
        assertThat(Sorted.of(
                        "a.tsv", spell("k→v␊4→\"open␊3→y␊2→3\"␊"), FileOptions::noQuotes, sort -> sort.by("k:text")))
                .isEqualTo(new Sorted(spell("k→v␊2→3\"␊3→y␊4→\"open␊"), List.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"say \\\"hi\\\", then go\"", "\"5\\\"\"", "\"a\\\", b\""})
    void backslashEscapesAreNamedAndReadOnRequest(String value) {
        String table = "k,v\n1," + value + "\n0,x\n";

        assertThatThrownBy(() -> Sorted.of("a.csv", table))
                .hasMessageContainingAll("line 2", "backslash escapes", "escape('\\\\')")
                .hasMessageNotContaining("noQuotes()");
        assertThat(Sorted.of("a.csv", table, layout -> layout.escape('\\'), same -> same))
                .isEqualTo(new Sorted("k,v\n0,x\n1," + value + "\n", List.of()));
    }

    @Test
    void anEscapeMakesTheNextCharacterPartOfTheValue() throws IOException {
        Path file = save("a.csv", "\"a\\\"b\"\"c\\\\\",d\\,e\\\r\nf,\\N\nx,y,z\n");

        assertThat(Rows.read(file, FileOptions.defaults().noHeader().escape('\\'))
                        .map(row -> row.line() + " " + row.values())
                        .collectList()
                        .block(Disk.PATIENCE))
                .containsExactly("1 [a\"b\"c\\, d,e\r\nf, \\N]", "3 [x, y, z]");
        assertThatThrownBy(() -> Sorted.of("a.csv", "k\nb\na\\", layout -> layout.escape('\\'), same -> same))
                .hasMessageContainingAll("line 3", "ends in an escape");
    }

    @Test
    void columnsInAnotherOrderAreRefusedUnlessTheyAreAligned() throws IOException {
        FileSort both = FileSort.of(save("a.csv", "k,v,w\nb,1,x\n"), save("b.csv", "W,k,v\r\n\"y,\"\"\",a,2\r\nz,c"));

        assertThatThrownBy(() -> Sorted.bytesOf(both)).hasMessageContainingAll("b.csv, line 1", "alignColumns()");
        for (FileSort sort : List.of(both, both.by("k"), both.by("1:text"), both.merging())) {
            assertThat(Sorted.bytesOf(sort.alignColumns()))
                    .asString(UTF_8)
                    .isEqualTo("k,v,w\na,2,\"y,\"\"\"\r\nb,1,x\nc,,z\r\n");
        }
        for (String header : List.of("w,k\n", "w,k,v,u\n", "w,k,k\n")) {
            FileSort other = both.and(save("c.csv", header)).alignColumns();
            assertThatThrownBy(() -> Sorted.bytesOf(other)).hasMessageContainingAll("c.csv", "Make the headers agree");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Sales,,,␊,q1,,q2␊north,1,2,3␊south,4,5,6␊ | 1     | skip\\(N\\)
            Sales,,␊,q1,q2␊north,x,y␊south,z,w␊       | 1     | skip\\(N\\)
            `# made␊# k,v␊a,x,y␊b,z,w␊c,z,w␊`         | 1     | skip\\(N\\)
            `# made␊# today␊,a,b␊x,y,z␊u,v,w␊`        | 1     | skip\\(N\\)
            `# made␊# by a, b␊k,v,n␊a,x,1␊b,y,2␊`     | 1     | skip\\(2\\) if so
            `# made␊# today␊k,v␊a,x␊b,y␊c,z␊`         | 1     | skip\\(2\\) if so
            k,city␊a,Rome␊b,Paris␊                    | Paris | "k", "city".$
            "two␊lines",v␊a,1␊b,2␊c,3,4␊              | 1     | noHeader\\(\\).skip\\(2\\)
            """)
    void aNumberOfLinesToSkipIsSuggestedOnlyWhereItIsSure(String table, String key, String advice) {
        assertThatThrownBy(() -> Sorted.of("a.csv", spell(table), key)).hasMessageFindingMatch(advice);
    }

    @Test
    void linesThatSkipAndFooterTakeAwayAreRemarkedOn() {
        Sorted second = Sorted.of(
                "a",
                "title\nb\n",
                layout -> layout.skip(1),
                sort -> sort.and(bytes("title\nd\n"), "b").and(bytes("a\nc\n"), "c"));
        Sorted blanks = Sorted.of("a", "a\nend\n" + "\n".repeat(10_002), layout -> layout.footer(1), same -> same);

        assertThat(second.text()).isEqualTo("title\nb\nc\nd\n");
        assertThat(second.notices()).singleElement().asString().startsWith("c: the lines under skip() differ");
        assertThat(blanks.notices()).containsExactly("a: dropped 2 empty rows.");
        for (UnaryOperator<FileOptions> all :
                List.<UnaryOperator<FileOptions>>of(layout -> layout.skip(5), layout -> layout.footer(5))) {
            assertThat(Sorted.of("a", "b\na\n", all, same -> same).notices())
                    .singleElement()
                    .asString()
                    .contains("no row is left");
        }
    }

    private static String spell(String table) {
        return table.replace('␊', '\n').replace('␍', '\r').replace('→', '\t').replace('ⓑ', '\uFEFF');
    }

    private static ByteArrayInputStream bytes(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    private Path save(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }
}
