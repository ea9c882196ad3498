package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.files.error.FileException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileJoinTest {
    private static final FileJoin BY_K = FileJoin.of().by("k");

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            INNER | v,k,w 1,a,x 1,a,z 3,a,x 3,a,z
            LEFT  | v,k,w 1,a,x 1,a,z 3,a,x 3,a,z 2,b, 4,,
            RIGHT | v,k,w 1,a,x 1,a,z 3,a,x 3,a,z ,c,y ,,n
            FULL  | v,k,w 1,a,x 1,a,z 3,a,x 3,a,z 2,b, ,c,y ,,n 4,,
            ANTI  | v,k 2,b 4,
            """)
    void eachTypeKeepsItsRowsAndNullMatchesNothing(FileJoin.Type type, String rows) {
        Written written = Written.of(
                BY_K.rightBy("id").type(type), "csv", "v,k\n1,a\n2,b\n3,a\n4,\n", "id,w\na,x\nc,y\n,n\na,z\n");

        assertThat(written.text()).isEqualTo(rows.replace(' ', '\n') + "\n");
        assertThat(written.rows()).isEqualTo(rows.split(" ", -1).length - 1);
    }

    @Test
    void aNameOnBothSidesStaysApart() {
        assertThat(Written.of(BY_K, "csv", "k,v,v_right\na,1,2\n", "\"V\",k\n3,a\n")
                        .text())
                .isEqualTo("k,v,v_right,\"V_right_2\"\na,1,2,3\n");
        assertThat(Written.of(BY_K.type(FileJoin.Type.FULL), "jsonl", "{\"k\":1, \"v\":[1]}\n{\"k\":2}\n", """
                {"v":"x","k":1.0}
                {"\\u0076":{"v":2},"w":0,"k":3}
                """)
                        .text())
                .isEqualTo("""
                {"k":1,"v":[1],"v_right":"x"}
                {"k":2}
                {"k":3,"v_right":{"v":2},"w":0}
                """);
    }

    @Test
    void valuesKeepTheirBytesAndShortRowsTheirColumns() {
        assertThat(Written.of(FileJoin.of().by("k:number"), "csv", "k,v,u\n01,\"x\ny\"\n", "k;w;z\n1.0;p,q; r \n")
                        .text())
                .isEqualTo("k,v,u,w,z\n01,\"x\ny\",,\"p,q\", r \n");
    }

    @Test
    void plainLinesJoinOnTheirFirstField() {
        assertThat(Written.of(FileJoin.of().type(FileJoin.Type.FULL), "txt", "b  2\na 1 1\n", "a\tx\nc y\n")
                        .text())
                .isEqualTo("a 1 1 x\nb 2\nc y\n");
        assertThat(Written.of(FileJoin.of().by("2").rightBy("1").fieldSeparator(':'), "txt", "x:a\n", "a::y\n")
                        .text())
                .isEqualTo("x:a::y\n");
    }

    @Test
    void anEmptyFileMatchesNothing() {
        assertThat(Written.of(BY_K.type(FileJoin.Type.LEFT), "csv", "k,v\na,1\n", "")
                        .text())
                .isEqualTo("k,v\na,1\n");
        assertThat(Written.of(BY_K.type(FileJoin.Type.RIGHT), "csv", "", "k,v\na,1\n")
                        .text())
                .isEqualTo("k,v\na,1\n");
        assertThat(Written.of(BY_K, "csv", "k,v\na,1\n", "k,w\n").text()).isEqualTo("k,v,w\n");
        assertThat(Written.of(BY_K, "csv", "", "").text()).isEmpty();
    }

    @Test
    void keysThatCouldNeverMatchAreRefused() {
        assertThatThrownBy(() -> Written.of(BY_K, "jsonl", "{\"k\":1}\n", "{\"k\":\"1\"}\n"))
                .hasMessageContainingAll("a.jsonl", "b.jsonl", "k:number");
        assertThatThrownBy(() -> Written.of(BY_K.rightBy("k", "w"), "csv", "k\na\n", "k,w\na,1\n"))
                .hasMessageContaining("for each");
        assertThatThrownBy(() -> Written.of(BY_K.rightBy("k:number"), "csv", "k\n1\n", "k\n1\n"))
                .hasMessageContaining("another type");
        assertThatThrownBy(() -> Written.of(BY_K, "csv", "k\na\n", "id\na\n"))
                .hasMessageContainingAll("b.csv", "no column \"k\"");
    }

    @Test
    void aKeyWithMoreRowsThanTheBudgetSpillsAndKeepsTheirOrder() {
        String expected = "k,v,w\n" + numbered("a,1,", 60_000) + numbered("a,2,", 60_000);
        FileJoin join = Written.with(BY_K, "csv", "k,v\na,1\na,2\n", "k,w\n" + numbered("a,", 60_000));

        Written written =
                Written.of(join, SortOptions.defaults().memory("256KiB").spillTo(directory));

        assertThat(written.text().equals(expected)).isTrue();
        assertThat(written.stats().spilledBytes()).isPositive();
        assertThat(Disk.holdsOpen(directory)).isFalse();
    }

    @Test
    void theRowsOfOneKeyCountAgainstTheLimitOnSpill() {
        String right = "k,w\n" + numbered("a,", 60_000);
        SortOptions small = SortOptions.defaults().memory("256KiB");
        long ofTheSort = Written.of(Written.with(BY_K.type(FileJoin.Type.ANTI), "csv", "k\na\n", right), small)
                .stats()
                .peakSpillBytes();

        assertThatThrownBy(
                        () -> Written.of(Written.with(BY_K, "csv", "k\na\n", right), small.maxSpill(ofTheSort * 5 / 4)))
                .isInstanceOf(SpillException.class)
                .hasMessageContaining("maxSpill limit");
    }

    private static String numbered(String prefix, int rows) {
        return IntStream.range(0, rows).mapToObj(i -> prefix + i + "\n").collect(Collectors.joining());
    }

    @Test
    void theOutputMayBeAnInputAndStaysAsItWasAfterAnError() throws IOException {
        Path left = Files.writeString(directory.resolve("left.csv"), "k,v\n1,a\n");
        Path right = Files.writeString(directory.resolve("right.csv"), "k,w\n1,x\ntwo,y\n");

        assertThatThrownBy(() -> FileJoin.of(left, right).by("k:number").writeTo(left))
                .isInstanceOf(FileException.class)
                .hasMessageContaining("right.csv, line 3");
        assertThat(left).hasContent("k,v\n1,a\n");
        assertThat(Disk.namesIn(directory)).containsExactly("left.csv", "right.csv");
        assertThat(Disk.holdsOpen(directory)).isFalse();

        assertThat(FileJoin.of(left, right).by("k").to(left).block()).isEqualTo(1);
        assertThat(left).hasContent("k,v,w\n1,a,x\n");
    }

    @Test
    void plainLinesThatLackTheKeyMatchNothing() {
        FileJoin join = FileJoin.of().by("2");

        assertThat(Written.of(join, "txt", "a\nb k\n\n", "c\nd k\n\n").text()).isEqualTo("b k d\n");
        assertThat(Written.of(join.type(FileJoin.Type.ANTI), "txt", "a\nb k\n", "c\nd k\n")
                        .text())
                .isEqualTo("a\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "1,1", "1:number", "1:ignore-case"})
    void oneIsTheFirstFieldOfAPlainLine(String key) {
        Written written = Written.of(FileJoin.of().by(key), "txt", " 7 a\n8 b\n", "7 x\n");

        assertThat(written.text()).isEqualTo("7 a x\n");
        assertThat(written.notices()).isEmpty();
    }

    @Test
    void theKeyIsInOneFieldOnEveryPlainLine() {
        assertThat(Written.of(FileJoin.of().by("2").rightBy("1,1").type(FileJoin.Type.FULL), "txt", "x 1\n", "3 r\n")
                        .text())
                .isEqualTo("x 1\n- 3 r\n");
    }

    @Test
    void firstRowsThatDifferInTheKeyAreNotTakenForHeaders() {
        String left = "GENE2\tchrB\nGENE1\tchrA\n";
        String right = "GENE1\tup\nGENE2\tdown\n";
        FileJoin join = FileJoin.of().by("1");
        ByteArrayOutputStream output = new ByteArrayOutputStream();

        assertThatThrownBy(() -> Written.of(join, "tsv", left, right))
                .hasMessageContainingAll("GENE2", "GENE1", "noHeader()", "header()", "rightBy()");
        Written.with(join, "tsv", left, right)
                .reading(FileOptions.defaults().noHeader())
                .writeTo(output);
        assertThat(output).hasToString("GENE1\tchrA\tup\nGENE2\tchrB\tdown\n");
        assertThat(Written.of(join.rightBy("1"), "csv", "id,v\n1,a\n", "no,w\n1,b\n")
                        .text())
                .isEqualTo("id,v,w\n1,a,b\n");
        assertThat(Written.with(join, "csv", "id,v\n1,a\n", "no,w\n1,b\n")
                        .reading(FileOptions.defaults().header())
                        .writeTo(output))
                .isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"INNER", "FULL", "ANTI"})
    void matchesAreCountedAndHavingNoneIsRemarkedOn(FileJoin.Type type) {
        FileJoin join = BY_K.type(type);

        assertThat(Written.of(join.reportMatches(), "csv", "k,v\na,1\na,2\nb,3\n,4\n", "k,w\na,1\na,2\na,3\n,4\n")
                        .notices())
                .containsExactly("left matched 2; left unmatched 2; right matched 3; right unmatched 1");
        assertThat(Written.of(join, "csv", "k\na\n", "k\nb\n").notices())
                .singleElement()
                .asString()
                .contains("No row of a.csv has a match in b.csv");
        assertThat(Written.of(FileJoin.of().type(type), "txt", "k,v\na,1\n", "k,w\na,2\n")
                        .notices())
                .singleElement()
                .asString()
                .contains("read as lines", "FileFormat.CSV");
    }

    @Test
    void aSemiJoinGivesEachLeftRowThatHasAMatchOnce() {
        FileJoin semi = FileJoin.of().by("k").type(FileJoin.Type.SEMI);

        assertThat(Written.of(semi, "csv", "k,v\nb,1\n,2\nc,3\nb,4\n", "k,w\nb,x\n,y\nb,z\n")
                        .text())
                .isEqualTo("k,v\nb,1\nb,4\n");
    }
}
