package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which row is the header, also after {@code cat 1.csv 2.csv}. In these tables a slash ends a line. */
class HeadersTest {
    record Item(String name, int n) {}

    @TempDir
    Path directory;

    @Test
    void withOnlyPositionsAsKeysANoticeNamesTheHeaderUnlessThatIsSettled() {
        String table = lines("pear,red/apple,green/");
        UnaryOperator<FileSort> sort = files -> files.fieldSeparator(',').by("2,2");

        assertThat(Sorted.of("a.csv", table, same -> same, sort).notices())
                .singleElement()
                .asString()
                .contains("line 1: \"pear, red\" was taken as the header", "noHeader()", " header()");
        assertThat(Sorted.of("a.csv", table, FileOptions::header, sort)).isEqualTo(new Sorted(table, List.of()));
        assertThat(Sorted.of("a.csv", table, FileOptions::noHeader, sort))
                .isEqualTo(new Sorted(lines("apple,green/pear,red/"), List.of()));
        assertThat(Sorted.of("a.csv", table, "2", "pear").notices()).isEmpty();
    }

    @Test
    void everyVerbNamesTheHeader() {
        String table = lines("pear,red/apple,green/");

        for (Written written : List.of(
                Written.of(FileGroup.of().by("1"), "csv", table),
                Written.of(FileJoin.of().by("1"), "csv", table, table),
                Written.of(FileDiff.of().by("1"), "csv", table, table))) {
            assertThat(written.notices()).isNotEmpty().allMatch(notice -> notice.contains("taken as the header"));
        }
    }

    @Test
    void aReaderOfListsNamesAHeaderThatLooksLikeData() throws IOException {
        List<String> notices = new ArrayList<>();

        Csv.read(save("a,1/b,2/"), String[].class, FileOptions.defaults().onNotice(notices::add))
                .blockLast(PATIENCE);

        assertThat(notices).singleElement().asString().contains("\"a, 1\" was taken as the header");
    }

    @Test
    void aStatedHeaderIsOneWhateverItLooksLike() {
        assertThatThrownBy(() -> Sorted.of("a.csv", lines("k,,/b,x,y/a,x,y/"), "k"))
                .hasMessageContaining("title");
        assertThat(Sorted.of("a.csv", lines("k,,/b,x,y/a,x,y/"), FileOptions::header, sort -> sort.by("k")))
                .isEqualTo(new Sorted(lines("k,,/a,x,y/b,x,y/"), List.of()));
        assertThat(Sorted.of("a.txt", lines("PID CMD/7 b/3 a/"), FileOptions::header, sort -> sort.by("1,1n")))
                .isEqualTo(new Sorted(lines("PID CMD/3 a/7 b/"), List.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"name,n", "\uFEFFname,n", "\uFEFF\"name\",\"n\"", "Name, N", "name,n,"})
    void joinedFilesGiveTheResultOfTheCleanFile(String again) throws IOException {
        String clean = lines("name,n/b,2/a,10/");
        String joined = lines("name,n/b,2/" + again + "/a,10/");

        for (String[] keys : new String[][] {{"name"}, {"n:number"}, {"n"}}) {
            assertThat(Sorted.of("a.csv", joined, keys).text())
                    .isEqualTo(Sorted.of("a.csv", clean, keys).text());
        }
        assertThat(Sorted.of("a.csv", joined, "name").notices())
                .containsExactly("a.csv: dropped 1 repeat of the header.");
        assertThat(Written.of(FileGroup.of().by("name").sum("n"), "csv", joined).text())
                .isEqualTo(lines("name,sum_n/a,10/b,2/"));
        assertThat(Written.of(FileJoin.of().by("name"), "csv", joined, joined).rows())
                .isEqualTo(2);
        assertThat(Written.of(FileDiff.of().by("name"), "csv", joined, clean).rows())
                .isZero();
        assertThat(Csv.read(save(joined), Item.class).collectList().block(PATIENCE))
                .containsExactly(new Item("b", 2), new Item("a", 10));
    }

    @Test
    void aHeaderOverNumbersIsDroppedAgainWithNoKeyToNameIt() throws IOException {
        assertThat(Sorted.of("a.csv", lines("id/2/id/1/")).text()).isEqualTo(lines("id/1/2/"));
        assertThat(Rows.read(save("name,n/b,2/name,n/a,1/"))
                        .map(Row::line)
                        .collectList()
                        .block(PATIENCE))
                .containsExactly(0L, 2L, 4L);
    }

    @Test
    void theMarkOfAnAppendedFileIsNoPartOfItsFirstRow() {
        assertThat(Sorted.of("a.jsonl", lines("{\"k\":2}/\uFEFF{\"k\":1}/"), "k")
                        .text())
                .isEqualTo(lines("{\"k\":1}/{\"k\":2}/"));
        String rows = lines("\uFEFF\"a/b\",1/c,2/").repeat(20_000);

        Sorted sorted = Sorted.of(
                "a.csv",
                "d,3\n" + rows,
                FileOptions::noHeader,
                sort -> sort.by("1")
                        .distinct(Keep.FIRST)
                        .options(SortOptions.defaults().memory("256KiB")));

        assertThat(sorted.text()).isEqualTo(lines("\"a/b\",1/c,2/d,3/"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            pear,red/apple,green/pear,red/ | 2    | repeats the first row | header()
            word/a/word/                   | word | repeats the first row | quote its first value
            name,n/b,2/n,name/1,a/         | name | in another order      | name each as an input
            """)
    void aRowThatCouldBeAHeaderOrDataIsRefused(String table, String key, String problem, String remedy) {
        assertThatThrownBy(() -> Sorted.of("a.csv", lines(table), key))
                .hasMessageContainingAll("line 3", problem, remedy);
    }

    @Test
    void theTitlesAndTotalsOfJoinedFilesDoNotBecomeRows() {
        assertThatThrownBy(() -> Sorted.of(
                        "a.csv", lines("May/k,n/a,1/June/k,n/b,2/"), layout -> layout.skip(1), sort -> sort.by("k")))
                .hasMessageContainingAll("line 5", "name each as an input");
        assertThatThrownBy(() -> Sorted.of("a.csv", lines("k,n/a,1/Total,1/k,n/" + "b,2/".repeat(20)), "k"))
                .hasMessageContainingAll("line 3", "footer(1)", "as an input");
    }

    @Test
    void theRemediesSettleIt() {
        assertThat(Sorted.of("a.csv", lines("k,v/b,x/k,v/a,y/"), FileOptions::header, same -> same)
                        .text())
                .isEqualTo(lines("k,v/a,y/b,x/"));
        assertThat(Sorted.of("a.csv", lines("word/z/\"word\"/"), "word").text()).isEqualTo(lines("word/\"word\"/z/"));
    }

    private static String lines(String table) {
        return table.replace('/', '\n');
    }

    private Path save(String table) throws IOException {
        return Files.writeString(directory.resolve("a.csv"), lines(table));
    }
}
