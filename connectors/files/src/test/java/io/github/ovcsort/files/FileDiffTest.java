package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.SortOptions;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FileDiffTest {
    private static final FileDiff BY_K = FileDiff.of().by("k");

    @Test
    void rowsAreAddedRemovedOrChangedInKeyOrder() {
        Written written = Written.of(BY_K, "csv", "k,v\nd,4\nb,2\na,1\n,5\n", "k,v\nc,3\n,6\nb,\"2.0\"\nd,4\n");

        assertThat(written.text()).isEqualTo("""
                change,k,v
                removed,a,1
                before,b,2
                after,b,"2.0"
                added,c,3
                before,,5
                after,,6
                """);
        assertThat(written.rows()).isEqualTo(6);
    }

    @Test
    void equalRowsOfAKeyCancelAndTheRestPairOffInTheirOrder() {
        assertThat(Written.of(BY_K, "csv", "k,v\na,9\na,1\na,5\na,1\n", "k,v\na,7\na,1\na,2\n")
                        .text())
                .isEqualTo("change,k,v\nbefore,a,9\nafter,a,7\nbefore,a,5\nafter,a,2\nremoved,a,1\n");
    }

    @Test
    void howARowIsSpelledIsNoDifference() {
        Written table = Written.of(BY_K, "csv", "k,v,w\na,x y,\n", "\uFEFFv;\"k\";w\r\n\"x y\";a\r\n");
        Written json = Written.of(
                BY_K,
                "jsonl",
                "{\"k\":1,\"v\":{\"x\":[1,{\"b\":2,\"a\":\"é\"}],\"y\":null}}\n",
                " { \"v\": {\"y\":null, \"x\": [1, {\"a\":\"\\u00e9\",\"b\":2}]}, \"k\": 1 }\r\n");

        assertThat(table.text()).isEqualTo("change,k,v,w\n");
        assertThat(table.rows()).isZero();
        assertThat(json.text()).isEmpty();
        assertThat(Written.of(FileDiff.of(), "txt", "a\nb\n", "b\r\na").text()).isEmpty();
    }

    @Test
    void jsonThatDiffersOnlyInItsShapeDiffers() {
        String[] values = {
            "[1,2]", "[2,1]", "[[1],2]", "[[1,2]]", "\"1\"", "1", "{}", "[]", "{\"a\":{\"b\":1}}", "{\"a\":{},\"b\":1}"
        };
        for (String before : values) {
            for (String after : values) {
                Written written = Written.of(
                        BY_K, "jsonl", "{\"k\":1,\"v\":" + before + "}\n", "{\"k\":1,\"v\":" + after + "}\n");

                assertThat(written.rows()).as(before + after).isEqualTo(before.equals(after) ? 0 : 2);
            }
        }
    }

    @Test
    void aColumnNamedChangeStaysApart() {
        assertThat(Written.of(BY_K, "csv", "k,change\n", "k,change\na,1\n").text())
                .isEqualTo("change,k,change_2\nadded,a,1\n");
        assertThat(Written.of(BY_K, "jsonl", "", "{\"k\":1,\"change\":2}\n").text())
                .isEqualTo("{\"change\":\"added\",\"k\":1,\"change_2\":2}\n");
    }

    @Test
    void plainLinesAreComparedWholeOrByAField() {
        assertThat(Written.of(FileDiff.of(), "txt", "b\na\na\n", "a\nc\n\n").text())
                .isEqualTo("added\t\nremoved\ta\nremoved\tb\nadded\tc\n");
        assertThat(Written.of(FileDiff.of().by("2"), "txt", "1 a\n", "2 a\n").text())
                .isEqualTo("before\t1 a\nafter\t2 a\n");
    }

    @Test
    void filesWithOtherColumnsAreRefused() {
        assertThatThrownBy(() -> Written.of(BY_K, "csv", "k,v\na,1\n", "k,w\na,1\n"))
                .hasMessageContainingAll("a.csv", "b.csv");
        assertThatThrownBy(() -> Written.of(BY_K, "csv", "k,v\na,1\n", "k,v,w\na,1,2\n"))
                .hasMessageContaining("the header has \"w\" where a.csv has no column");
    }

    @Test
    void oneKeyMayHaveMoreRowsThanTheBudget() {
        FileDiff diff = Written.with(BY_K, "csv", rowsOfOneKey(0, 60_000), rowsOfOneKey(30_000, 100_000));

        Written written = Written.of(diff, SortOptions.defaults().memory("256KiB"));

        assertThat(written.text()
                        .lines()
                        .skip(1)
                        .collect(Collectors.groupingBy(
                                row -> row.split(",", -1)[0],
                                Collectors.summingLong(row -> Long.parseLong(row.split(",", -1)[2])))))
                .containsOnlyKeys("before", "after", "added")
                .containsEntry(
                        "before", IntStream.range(0, 30_000).asLongStream().sum())
                .containsEntry(
                        "after", IntStream.range(60_000, 90_000).asLongStream().sum())
                .containsEntry(
                        "added", IntStream.range(90_000, 100_000).asLongStream().sum());
        assertThat(written.stats().spilledBytes()).isPositive();
    }

    private static String rowsOfOneKey(int from, int to) {
        return IntStream.range(from, to).mapToObj(i -> "a," + i + "\n").collect(Collectors.joining("", "k,v\n", ""));
    }

    @Test
    void filesThatAgreeLeaveNotEvenAByteOrderMark() {
        assertThat(Written.of(FileDiff.of(), "txt", "\uFEFFa\r\n", "a\n").bytes())
                .isEmpty();
        assertThat(Written.of(FileDiff.of(), "txt", "\uFEFFa\r\n", "").text()).isEqualTo("\uFEFFremoved\ta\r\n");
    }

    @Test
    void theRowsOfOneKeyPairOffInTheOrderOfTheirFilesAlsoOnceTheySpill() {
        List<Integer> values =
                new Random(1).ints(0, 1 << 30).distinct().limit(100_000).boxed().toList();
        StringBuilder before = new StringBuilder("k,v\n");
        StringBuilder after = new StringBuilder("k,v\n");
        StringBuilder expected = new StringBuilder("change,k,v\n");
        for (int i = 0; i < values.size(); i++) {
            (i % 2 == 0 ? before : after).append("a," + values.get(i) + "\n");
            expected.append((i % 2 == 0 ? "before,a," : "after,a,") + values.get(i) + "\n");
        }

        Written written = Written.of(
                Written.with(BY_K, "csv", before.toString(), after.toString()),
                SortOptions.defaults().memory("256KiB"));

        assertThat(written.text().contentEquals(expected)).isTrue();
        assertThat(written.stats().spilledBytes()).isPositive();
    }

    @Test
    void anIgnoredColumnIsNeitherComparedNorWrittenAndOneSideMayLackIt() {
        String old = "seen,id,v,gone\nmon,1,a,x\nmon,2,b,x\n";
        String later = "v,new,id,seen\na,y,1,tue\nc,y,2,tue\n";
        String changes = "change,id,v\nbefore,2,b\nafter,2,c\n";

        assertThat(Written.of(FileDiff.of().by("id").ignore("Seen", "gone", "new"), "csv", old, later)
                        .text())
                .isEqualTo(changes);
        assertThat(Written.of(FileDiff.of().by("2").ignore("1", "4", "new"), "csv", old, later)
                        .text())
                .isEqualTo(changes);
        assertThat(Written.of(FileDiff.of().ignore("v", "seen"), "csv", old, old.replace("mon", "tue"))
                        .rows())
                .isZero();
        assertThatThrownBy(() -> Written.of(FileDiff.of().ignore("seen", "gone"), "csv", old, later))
                .hasMessageContaining("Make the headers agree");
        assertThatThrownBy(() -> Written.of(FileDiff.of().ignore("sen"), "csv", old, old))
                .hasMessageContaining("has a column \"sen\"");
        assertThatThrownBy(() -> Written.of(FileDiff.of().by("id").ignore("id"), "csv", old, old))
                .hasMessageContaining("is a key");
        assertThatThrownBy(() -> Written.of(FileDiff.of().ignore("1"), "txt", old, old))
                .hasMessageContaining("read as lines");
    }

    @Test
    void aFieldOfJsonIsIgnoredAtAnyDepth() {
        String old =
                "{\"at\":1, \"id\":1,\"m\":{\"etag\":\"x\",\"n\":[1,2]}}\n{\"id\":2,\"m\":{\"n\":[1,2],\"etag\":1}}\n";
        String later = "{\"id\":1,\"m\":{\"n\":[1,5]},\"at\":2}\n{\"id\":2,\"m\":{\"n\":[3,2]}}\n";

        assertThat(Written.of(FileDiff.of().by("id").ignore("at", "/m/etag", "/m/n/1"), "jsonl", old, later)
                        .text())
                .isEqualTo(
                        "{\"change\":\"before\",\"id\":2,\"m\":{\"n\":[1,null]}}\n{\"change\":\"after\",\"id\":2,\"m\":{\"n\":[3,null]}}\n");
    }
}
