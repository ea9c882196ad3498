package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.error.FileException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** {@link FileGroup}, and the groups of {@link FileSort#per}. */
class FileGroupTest {
    private static final FileGroup BY_K = FileGroup.of().by("k");

    @Test
    void aRowHasTheKeyTheCountAndThenTheAggregatesAsAsked() {
        Written written = Written.of(
                BY_K.max("v").count().sum("v").min("w"),
                "csv",
                "w,k,v\npear,\"b,1\",10\nfig,a,9.50\napple,a,+10\n,,\nkiwi,,\n");

        assertThat(written.text()).isEqualTo("""
                k,count,max_v,sum_v,min_w
                a,2,+10,19.50,apple
                "b,1",1,10,10,pear
                ,1,,,kiwi
                """);
        assertThat(written.rows()).isEqualTo(3);
    }

    @Test
    void sumsAreExactAtAnySize() {
        String large = "a,999999999999999999\n".repeat(20);
        String rows = "k,v\n" + large + "b,0.1\nb,0.2\nc,1e30\nc,1E-30\nd,-1.25\nd,1.2\ne,\"1,234.5\"\ne,.5\nf,5.\n";

        assertThat(Written.of(BY_K.sum("v"), "csv", rows).text()).isEqualTo("""
                k,sum_v
                a,19999999999999999980
                b,0.3
                c,1000000000000000000000000000000.000000000000000000000000000001
                d,-0.05
                e,1235.0
                f,5
                """);
    }

    @Test
    void aSumIsWrittenWithTheDecimalMarkOfItsTerms() {
        FileGroup group = BY_K.sum("v").decimalComma();

        assertThat(Written.of(group, "csv", "k;v\na;1.000,5\na;2,25\n").text()).isEqualTo("k;sum_v\na;1002,75\n");
        assertThat(Written.of(group, "csv", "k,v\na,\"1,5\"\n").text()).isEqualTo("k,sum_v\na,\"1,5\"\n");
    }

    @Test
    void whatCannotBeAddedUpIsNamedWithItsPlace() {
        assertThatThrownBy(() -> Written.of(BY_K.sum("v"), "csv", "k,v\na,1\na,n/a\n"))
                .isInstanceOf(FileException.class)
                .hasMessageContainingAll("a.csv, line 3", "\"n/a\" is not a number");
        assertThatThrownBy(() -> Written.of(BY_K.sum("v"), "csv", "k,v\na,1 kg\nb,2 g\n"))
                .hasMessageContainingAll("line 3", "Convert them");
        assertThatThrownBy(() -> Written.of(BY_K.sum("v"), "csv", "k,v\na,1e999999999\n"))
                .hasMessageContainingAll("line 2", "1,000 digits");
        assertThatThrownBy(() -> Written.of(BY_K.sum("v"), "csv", "k,v\na,Infinity\n"))
                .hasMessageContainingAll("line 2", "cannot be added up", "must be finite");
    }

    @Test
    void invalidValuesAreLeftOutOnRequestWithANotice() {
        Written written = Written.of(BY_K.count().sum("v").invalid(InvalidValues.LAST), "csv", "k,v\na,1\na,n/a\n");

        assertThat(written.text()).isEqualTo("k,count,sum_v\na,2,1\n");
        assertThat(written.notices()).singleElement().asString().contains("n/a", "left out");
    }

    @Test
    void anExtremeWithNoTypeIsOfNumbersOrOfTextButNotOfBoth() {
        assertThat(Written.of(BY_K.max("v"), "csv", "k,v\na,9\na,10\n").text()).endsWith("a,10\n");
        assertThat(Written.of(BY_K.max("v"), "csv", "k,v\na,$9\na,$10\n").text())
                .endsWith("a,$10\n");
        assertThat(Written.of(BY_K.max("v"), "csv", "k,v\na,EUR 9\na,EUR 10\n").text())
                .endsWith("a,EUR 10\n");
        assertThat(Written.of(BY_K.max("v:text"), "csv", "k,v\na,9\na,10\n").text())
                .endsWith("a,9\n");
        assertThat(Written.of(BY_K.max("v:time"), "csv", "k,v\na,2026-01-01T10:00Z\na,2026-01-01T11:00+02:00\n")
                        .text())
                .isEqualTo("k,max_v\na,2026-01-01T10:00Z\n");
        assertThatThrownBy(() -> Written.of(BY_K.max("v"), "csv", "k,v\na,9\na,ten\n"))
                .hasMessageContainingAll("line 3", "v:number", "v:text");
    }

    @Test
    void aKeyKeepsItsFirstSpellingAndNoNameComesTwice() {
        FileGroup group =
                FileGroup.of().by("count:ignore-case").count().sum("v").sum("v");

        assertThat(Written.of(group, "csv", "count,v\nAb,1\nAB,2\n", "v,count\n4,ab\n")
                        .text())
                .isEqualTo("count,count_2,sum_v,sum_v_2\nAb,3,7,7\n");
    }

    @Test
    void jsonKeepsItsTypesAndNamesANestedField() {
        FileGroup group = FileGroup.of().by("/user/id").count().sum("v").min("w");

        assertThat(Written.of(group, "jsonl", """
                {"user":{"id":10},"v":1.5,"w":"\\u0062"}
                {"user":{"id":9},"v":null}
                {"v":1e2,"w":"x"}
                {"user":{"id":10},"v":"2","w":"c"}
                """).text()).isEqualTo("""
                {"user_id":9,"count":1,"sum_v":null,"min_w":null}
                {"user_id":10,"count":2,"sum_v":3.5,"min_w":"\\u0062"}
                {"user_id":null,"count":1,"sum_v":100,"min_w":"x"}
                """);
    }

    @Test
    void plainLinesComeOutAsFromUniq() {
        assertThat(Written.of(FileGroup.of().count(), "txt", "b x\n\na\nb x").text())
                .isEqualTo("      1 \n      1 a\n      2 b x\n");
        assertThat(Written.of(FileGroup.of().by("2").count().sum("3"), "txt", "1  GET 5\n2 PUT\n3 GET 6\n")
                        .text())
                .isEqualTo("      2 GET 11\n      1 PUT -\n");
        assertThat(Written.of(FileGroup.of().by("1").fieldSeparator(':').max("2"), "txt", "a:9\na:10\n")
                        .text())
                .isEqualTo("a:10\n");
    }

    @Test
    void aFileWithNoRowsGivesOnlyTheHeader() {
        assertThat(Written.of(BY_K.count(), "csv", "k,v\n").text()).isEqualTo("k,count\n");
        assertThat(Written.of(BY_K.count(), "csv", "").text()).isEmpty();
    }

    @Test
    void fewGroupsOfManyRowsDoNotSpill() {
        String rows = IntStream.range(0, 100_000)
                .mapToObj(i -> i % 100 + "," + i + "\n")
                .collect(Collectors.joining("", "k,v\n", ""));

        Written written = Written.of(
                Written.with(BY_K.count().sum("v").max("v"), "csv", rows),
                SortOptions.defaults().memory("1MiB").maxSpill(0));

        assertThat(written.text()).startsWith("k,count,sum_v,max_v\n0,1000,49950000,99900\n");
        assertThat(written.rows()).isEqualTo(100);
    }

    @Test
    void perKeepsTheFirstRowsOfEachGroup() {
        String rows = "k,v\nb,1\na,2\nb,3\na,2.0\nb,2\n,7\na,1\n";
        FileSort topTwo = FileSort.of().per("k").limit(2);

        assertThat(Written.of(topTwo.by("v:number:desc"), "csv", rows).text())
                .isEqualTo("k,v\na,2\na,2.0\nb,3\nb,2\n,7\n");
        assertThat(Written.of(topTwo, "csv", rows).text()).isEqualTo("k,v\na,2\na,2.0\nb,1\nb,3\n,7\n");
        assertThat(Written.of(topTwo.by("v:number:desc").distinct(Keep.LAST), "csv", rows)
                        .text())
                .isEqualTo("k,v\na,2.0\na,1\nb,3\nb,2\n,7\n");
        assertThat(Written.of(topTwo.limit(0), "csv", rows).text()).isEqualTo("k,v\n");
    }

    @Test
    void perTakesAFieldOfPlainLinesAndGnuSortsKeys() {
        FileSort latest = FileSort.of().per("2").limit(1);
        String lines = "1 b\n10  b\n9 a\n2 a\n";

        assertThat(Written.of(latest.by("1,1nr"), "txt", lines).text()).isEqualTo("9 a\n10  b\n");
        assertThat(Written.of(latest.order("r"), "txt", lines).text()).isEqualTo("9 a\n10  b\n");
        assertThat(Written.of(latest, "txt", lines).text()).isEqualTo("9 a\n1 b\n");
    }

    @Test
    void aSumKeepsAUnitThatScalesIt() {
        FileGroup sum = FileGroup.of().by("k").sum("v");

        assertThat(Written.of(sum, "csv", "k,v\na,5%\na,12%\nb,\n").text()).isEqualTo("k,sum_v\na,17%\nb,\n");
        assertThat(Written.of(sum, "csv", "k,v\na,5K\na,1.5K\n").text()).isEqualTo("k,sum_v\na,6.5K\n");
        assertThat(Written.of(sum, "jsonl", "{\"k\":1,\"v\":\"5%\"}\n").text())
                .isEqualTo("{\"k\":1,\"sum_v\":\"5%\"}\n");
    }

    @Test
    void oneIsTheFirstFieldOfAPlainLine() {
        assertThat(Written.of(FileGroup.of().by("1").count(), "txt", "a x\na y\n")
                        .text())
                .isEqualTo("      2 a\n");
    }

    @Test
    void withoutAKeyTheWholeFileIsOneGroup() {
        FileGroup whole = FileGroup.of().count().sum("v").mean("v").max("v");

        assertThat(Written.of(whole, "csv", "k,v\na,1.50\nb,\nc,3\n").text())
                .isEqualTo("count,sum_v,mean_v,max_v\n3,4.50,2.25,3\n");
        assertThat(Written.of(whole, "csv", "k,v\n").text()).isEqualTo("count,sum_v,mean_v,max_v\n0,,,\n");
        assertThat(Written.of(whole, "jsonl", "{\"v\":1}\n{\"v\":2}\n").text())
                .isEqualTo("{\"count\":2,\"sum_v\":3,\"mean_v\":1.5,\"max_v\":2}\n");
        assertThat(Written.of(whole, "jsonl", "").text())
                .isEqualTo("{\"count\":0,\"sum_v\":null,\"mean_v\":null,\"max_v\":null}\n");
        assertThat(Written.of(FileGroup.of().count(), "csv", "k\na\na\nb\n").text())
                .isEqualTo("count\n3\n");
        assertThat(Written.of(FileGroup.of().sum("2").min("2"), "txt", "a 5\nb 7\n")
                        .text())
                .isEqualTo("12 5\n");
    }

    @Test
    void aMeanKeepsSixteenDigitsOrAllOfALongSum() {
        String table = "k;v;p\na;1;5%\na;0;10%\na;1;\nb;100000000000000000001;1%\nb;0;1%\n";

        assertThat(Written.of(FileGroup.of().by("k").mean("v").mean("p").decimalComma(), "csv", table)
                        .text())
                .isEqualTo("k;mean_v;mean_p\na;0,6666666666666667;7,5%\nb;50000000000000000000,5;1%\n");
    }
}
