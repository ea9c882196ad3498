package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.error.SpillException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.Disposable;

class FileSortTest {
    private static final SortOptions SMALL = SortOptions.defaults().memory("256KiB");

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"100, 0, 0", "1500, 1, 1", "25000, 2, 9"})
    void theHeaderStaysOnTopOnceAndRowsKeepTheirBytesAndTheirOrderOfArrival(int count, int fewestPasses, int mostPasses)
            throws IOException {
        Random random = new Random(count);
        List<String> rows = IntStream.range(0, count)
                .mapToObj(row -> "%03d,\"1,5\",%d%s\r\n".formatted(random.nextInt(500), row, " ".repeat(500)))
                .toList();
        Path file = save("a.csv", "\uFEFFid,x,row\r\n" + String.join("", rows));
        AtomicReference<SortStats> stats = new AtomicReference<>();

        Long written = FileSort.of(file)
                .by("id:number:desc")
                .options(SMALL.onFinish(stats::set))
                .to(file)
                .block(PATIENCE);

        Comparator<String> byId = Comparator.comparing(row -> row.substring(0, 3));
        assertThat(Files.readString(file))
                .isEqualTo("\uFEFFid,x,row\r\n"
                        + rows.stream().sorted(byId.reversed()).collect(joining()));
        assertThat(written).isEqualTo(count);
        assertThat(stats.get().mergePasses()).isBetween(fewestPasses, mostPasses);
    }

    @Test
    void aFileWithNoRowsGivesWhatItHas() {
        assertThat(Sorted.of("a.csv", "id,x\r\n", "id").text()).isEqualTo("id,x\r\n");
        for (String name : List.of("a.csv", "a.jsonl", "a.txt")) {
            assertThat(Sorted.of(name, "", "id").text()).isEmpty();
            assertThat(Sorted.of(name, "\uFEFF").text()).isEqualTo("\uFEFF");
        }
    }

    @Test
    void uniqueNumbersAreEqualByValue() {
        assertThat(Sorted.of(
                                "a",
                                "20\n3\n2e1\n100\n",
                                same -> same,
                                sort -> sort.by("1:number").distinct(Keep.FIRST))
                        .text())
                .isEqualTo("3\n20\n100\n");
        assertThat(Sorted.of(
                                "a",
                                "20\n3\n2e1\n100\n",
                                same -> same,
                                sort -> sort.by("1:number").distinct(Keep.LAST).limit(2))
                        .text())
                .isEqualTo("3\n2e1\n");
        assertThat(Sorted.of("a.csv", "n\n1\n", same -> same, sort -> sort.limit(0))
                        .text())
                .isEqualTo("n\n");
    }

    @Test
    void linesOfAnyBytesOrderAsUnsignedBytes() {
        Random random = new Random(3);
        byte[] bytes = new byte[600_000];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) "\0\1\2\t\n\r a\u0080\u00fe\u00ff".charAt(random.nextInt(11));
        }
        bytes[0] = 'a';
        bytes[bytes.length - 1] = 'a';
        String expected = Stream.of(new String(bytes, ISO_8859_1).split("\n", -1))
                .sorted()
                .collect(joining("\n", "", "\n"));

        assertThat(Sorted.bytesOf(Sorted.input("a", bytes).options(SMALL))).isEqualTo(expected.getBytes(ISO_8859_1));
    }

    @Test
    void aLastRowGetsTheFilesOwnLineEnd() {
        assertThat(Sorted.of("a", "\uFEFFb\r\na").text()).isEqualTo("\uFEFFa\r\nb\r\n");
        assertThat(Sorted.of("a.csv", "k\rb\ra").text()).isEqualTo("k\ra\rb\r");
        assertThat(Sorted.of("a.JSONL", "2\r\n1").text()).isEqualTo("1\r\n2\r\n");
    }

    @Test
    void nullsAndInvalidValuesStayAtTheirEndInEitherDirection() {
        String file = "n,row\n1,a\n,b\nn/a,c\n2,d\n";

        assertThat(Sorted.of(
                                "a.csv",
                                file,
                                same -> same,
                                sort -> sort.by("n:number:desc").invalid(InvalidValues.LAST))
                        .text())
                .isEqualTo("n,row\n2,d\n1,a\n,b\nn/a,c\n");
        assertThat(Sorted.of(
                                "a.csv",
                                file,
                                same -> same,
                                sort -> sort.by("n:number:nulls-first").invalid(InvalidValues.FIRST))
                        .text())
                .isEqualTo("n,row\nn/a,c\n,b\n1,a\n2,d\n");
    }

    @Test
    void jsonKeysFollowTheirTypeAtAnyDepth() {
        List<String> rows = List.of(
                "{\"a\":{\"b\":[0,9]},\"t\":false}\n",
                "{\"a\":{\"b\":[0,9.0]},\"t\":true}\n",
                "{\"a\":{\"b\":[0,9007199254740992]}}\n",
                "{\"a\":{\"b\":[0,9007199254740993]}}\n",
                "{\"a\":null}\n");
        String reversed = rows.stream().reduce("", (all, row) -> row + all);

        assertThat(Sorted.of("a.jsonl", reversed, "/a/b/1", "t").text()).isEqualTo(String.join("", rows));
        assertThat(Sorted.of("a.jsonl", "[0,10]\n[1,9]\n", "2").text()).isEqualTo("[1,9]\n[0,10]\n");
    }

    @Test
    void severalInputsShareOneHeaderAndMustAgreeOnIt() throws IOException {
        Path empty = save("empty.csv", "");
        Path first = save("a.csv", "\uFEFFk,v\nb,1");
        Path second = save("b.csv", "\uFEFF\"K\", V\na,2\n");

        assertThat(text(FileSort.of(empty, first, second).by("k"))).isEqualTo("\uFEFFk,v\na,2\nb,1\n");
        assertThatThrownBy(() -> text(FileSort.of(first, save("c.csv", "k,w\n"))))
                .hasMessageContainingAll("c.csv, line 1, column 2", "\"w\"", "a.csv has \"v\"");
        assertThatThrownBy(() -> text(FileSort.of(first, save("d.csv", "k;v\n"))))
                .hasMessageContaining("split by ';'");
        assertThatThrownBy(() -> text(FileSort.of(first, save("e.jsonl", "{}\n"))))
                .hasMessageContaining("format()");
        assertThat(Disk.holdsOpen(directory)).isFalse();
    }

    @Test
    void aFailedSortInPlaceLeavesTheOldContents() throws IOException {
        String rows =
                new Random(5).ints(100_000).mapToObj(number -> number + "\n").collect(joining());
        Path file = save("a.csv", "n\n" + rows + "oops\n");
        FileSort sort = FileSort.of(file).options(SMALL.spillTo(directory));

        assertThatThrownBy(() -> sort.by("n:number").writeTo(file)).hasMessageContaining("line 100002");
        assertThatThrownBy(
                        () -> sort.by("n:text").options(SMALL.maxSpill(100_000)).writeTo(file))
                .isInstanceOf(SpillException.class);

        assertThat(Files.readString(file)).isEqualTo("n\n" + rows + "oops\n");
        assertThat(Disk.namesIn(directory)).containsExactly("a.csv");
        assertThat(Disk.holdsOpen(directory)).isFalse();
    }

    @Test
    void aCancelEndsTheSortOfAnEndlessInput() throws Exception {
        Path file = save("a", "old");
        Disposable sorting = FileSort.of()
                .and(Sorted.endless(), "endless")
                .options(SMALL.spillTo(directory))
                .to(file)
                .subscribe();
        Disk.await(() -> Disk.namesIn(directory).size() > 1);

        sorting.dispose();

        Disk.await(() -> Disk.namesIn(directory).size() == 1 && !Disk.holdsOpen(directory));
        assertThat(file).hasContent("old");
    }

    @Test
    void aRowPastTheRecordLimitIsPlaced() {
        for (int length : new int[] {20_000, 1_000_000}) {
            assertThatThrownBy(() -> Sorted.of(
                            "a.csv",
                            "k\na\n" + "x".repeat(length) + "\nb\n",
                            same -> same,
                            sort -> sort.options(SMALL)))
                    .hasMessageContainingAll("a.csv, line 3", "32 KiB", "memory()");
        }
    }

    @Test
    void mergingGivesWhatSortingDoes() throws IOException {
        Random random = new Random(9);
        List<Path> files = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            String name = "part" + i;
            files.add(save(
                    name + ".csv",
                    random.ints(700L * i, 0, 999)
                            .sorted()
                            .mapToObj(n -> n + "," + name + "\n")
                            .collect(joining("", "n,from\n", ""))));
        }
        FileSort all = FileSort.of(files.toArray(Path[]::new)).by("n:number");

        for (FileSort sort :
                List.of(all, all.distinct(Keep.FIRST), all.distinct(Keep.LAST).limit(50), all.limit(0))) {
            assertThat(text(sort.merging())).isEqualTo(text(sort));
            assertThat(text(sort.merging().options(SortOptions.defaults().memory("256KiB"))))
                    .isEqualTo(text(sort));
        }
        assertThat(text(FileSort.of(save("a", "a\nc"), save("b", "a\t\nb\n")).merging()))
                .isEqualTo("a\na\t\nb\nc\n");
        assertThat(Disk.holdsOpen(directory)).isFalse();
    }

    @Test
    void mergingAndCheckingNameTheLineThatIsOutOfOrder() throws IOException {
        Path bad = save("bad", "1\n3\n2\n");
        Path good = save("good", "4\n4\n");

        assertThatThrownBy(() -> FileSort.of(good, bad).merging().writeTo(directory.resolve("out")))
                .isInstanceOf(OutOfOrderException.class)
                .hasMessageContaining("bad, line 3");
        assertThatThrownBy(() -> FileSort.of(bad).check()).hasMessageContainingAll("bad, line 3", "before line 2");
        assertThatThrownBy(() -> FileSort.of(good).distinct(Keep.FIRST).check()).hasMessageContaining("repeats");
        assertThat(FileSort.of(good).check()).isEqualTo(2);
        assertThat(Disk.namesIn(directory)).containsExactly("bad", "good");
    }

    @Test
    void explainEstimatesTheRowsFromASample() throws IOException {
        Path file = save("a.csv", "k;v\n" + ("a;" + "x".repeat(97) + "\n").repeat(100_000));

        assertThat(FileSort.of(file).by("k").options(SMALL).explain())
                .contains("split by ';'", "\"k\", \"v\"", "about 100,000");
    }

    private Path save(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }

    private static String text(FileSort sort) {
        return new String(Sorted.bytesOf(sort), UTF_8);
    }
}
