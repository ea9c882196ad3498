package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which keys count as the same, and which times can be compared at all. */
class EqualKeysTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"FIRST", "LAST"})
    void uniqueKeepsEveryRowThatHasNoKey(Keep keep) throws IOException {
        String nameless = IntStream.range(0, 50_000).mapToObj(i -> i + ",\n").collect(Collectors.joining());
        Path file = Files.writeString(directory.resolve("a.csv"), "n,mail\n-1,a@x\n" + nameless + "-1,a@x\n");
        FileSort unique = FileSort.of(file).by("mail").distinct(keep);

        Written written = Written.of(unique, SortOptions.defaults().memory("256KiB"));

        assertThat(written.text().equals("n,mail\n-1,a@x\n" + nameless)).isTrue();
        assertThat(written.stats().spilledBytes()).isPositive();
        assertThat(written.notices()).isEmpty();
        Files.write(file, written.bytes());
        assertThat(unique.check()).isEqualTo(50_001);
        assertThat(Written.of(unique.and(file).merging(), SortOptions.defaults())
                        .rows())
                .isEqualTo(100_001);
    }

    @Test
    void aKeyOfWhichOnlyAPartIsEmptyIsStillAKey() {
        assertThat(Written.of(FileSort.of().by("a", "b").distinct(Keep.FIRST), "csv", "a,b,n\nx,,1\nx,,2\n,,3\n,,4\n")
                        .text())
                .isEqualTo("a,b,n\nx,,1\n,,3\n,,4\n");
    }

    @Test
    void anEmptyStringOfJsonIsNotNull() {
        String rows = "{\"k\":null}\n{\"k\":\"\"}\n{\"k\":\"a\"}\n{}\n";

        assertThat(Written.of(FileGroup.of().by("k").count(), "jsonl", rows).text())
                .isEqualTo("{\"k\":\"\",\"count\":1}\n{\"k\":\"a\",\"count\":1}\n{\"k\":null,\"count\":2}\n");
        assertThat(Written.of(FileJoin.of().by("k"), "jsonl", rows, rows).text())
                .isEqualTo("{\"k\":\"\"}\n{\"k\":\"a\"}\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"t", "t:time"})
    void aLeapSecondLiesBetweenItsNeighbours(String key) {
        List<String> times = List.of(
                "2016-12-31T23:59:59.9Z",
                "2016-12-31T23:59:60Z",
                "2017-01-01T00:59:60.5+01:00",
                "2017-01-01T00:00:00Z");
        String shuffled =
                "t\n" + Stream.of(3, 1, 2, 0).map(i -> times.get(i) + "\n").collect(Collectors.joining());

        assertThat(Written.of(FileSort.of().by(key).distinct(Keep.FIRST), "csv", shuffled)
                        .text()
                        .lines()
                        .skip(1))
                .containsExactlyElementsOf(times);
    }

    @Test
    void timesWithAndWithoutAnOffsetNeedAZone() {
        String local = "t\n2026-01-01T10:00\n";
        String utc = "t\n2026-01-01T09:00Z\n";
        FileJoin join = FileJoin.of().by("t:time");

        for (String key : List.of("t", "t:time")) {
            assertThatThrownBy(() -> Written.of(FileSort.of().by(key), "csv", utc, local))
                    .hasMessageContainingAll("b.csv, line 2", "no offset", "a.csv, line 2", "zone(");
        }
        assertThatThrownBy(() -> Written.of(join, "csv", local, utc))
                .hasMessageContainingAll("a.csv", "b.csv", "zone(");
        assertThatThrownBy(() -> Written.of(FileDiff.of().by("t:time"), "csv", local, utc))
                .hasMessageContaining("zone(");
        assertThat(Written.of(join.zone(ZoneId.of("Europe/Paris")), "csv", local, utc)
                        .rows())
                .isOne();
        assertThat(Written.of(join, "csv", local, local).rows()).isOne();
    }

    @Test
    void anHourThatTheZoneSkipsStopsAndOneThatItRepeatsOnlyBesideOffsets() {
        FileSort sort = FileSort.of().by("t:time").zone(ZoneId.of("America/New_York"));
        String repeated = "t\n2021-11-07T01:30\n2021-11-07T03:00\n";

        assertThatThrownBy(() -> Written.of(sort, "csv", "t\n2021-03-14T02:30\n"))
                .hasMessageContainingAll("line 2", "skips");
        assertThatThrownBy(() -> Written.of(sort, "csv", repeated + "2021-11-07T06:00Z\n"))
                .hasMessageContainingAll("line 2", "repeats");
        assertThat(Written.of(sort, "csv", repeated).text()).isEqualTo(repeated);
        assertThat(Written.of(sort.zone(ZoneId.of("America/Sao_Paulo")), "csv", "t\n2018-11-04\n")
                        .rows())
                .isOne();
    }

    @Test
    void yearsOfTwoDigitsCrossTheCenturyOrStop() {
        FileSort sort = FileSort.of().by("t:time").timeFormat("M/d/yy");

        assertThat(Written.of(sort, "csv", "t\n1/1/01\n12/31/99\n").text()).isEqualTo("t\n12/31/99\n1/1/01\n");
        assertThatThrownBy(() -> Written.of(sort, "csv", "t\n1/1/55\n1/1/85\n"))
                .hasMessageContainingAll("1985 and 2055", "in full");
    }

    @Test
    void longValuesThatDifferOnlyAtTheirEndStayApart() {
        String start = "x".repeat(100_000);
        String left = "k\n" + start + "a\n" + start + "b\n";
        String right = "k\n" + start + "b\n" + start + "c\n";

        assertThat(Written.of(FileJoin.of().by("k"), "csv", left, right).text().equals("k\n" + start + "b\n"))
                .isTrue();
        assertThat(Written.of(FileDiff.of(), "csv", left, right).rows()).isEqualTo(2);
        assertThat(Written.of(FileGroup.of().by("k"), "csv", left, right).rows())
                .isEqualTo(3);
    }
}
