package io.github.ovcsort.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.Keep;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Zone names, units, and keys that order less than they seem to. In these tables a slash ends a line. */
class KeyValuesTest {
    @ParameterizedTest
    @CsvSource({"z, EST, EDT", "z, est, edt", "zzzz, Eastern Standard Time, Eastern Daylight Time"})
    void theHourThatComesTwiceIsToldApartByItsZonesName(String letters, String winter, String summer) {
        String first = "2021-11-07 01:30:00 " + summer + "\n";
        String second = "2021-11-07 01:10:00 " + winter + "\n";
        String third = "2021-11-07 01:30:00 " + winter + "\n";

        assertThat(lines(
                        second + first + third,
                        sort -> sort.by("1:time")
                                .timeFormat("yyyy-MM-dd HH:mm:ss " + letters)
                                .distinct(Keep.FIRST)))
                .isEqualTo(new Sorted(first + second + third, List.of()));
    }

    @ParameterizedTest
    @CsvSource({
        "EST, , 17:00",
        "CET, , 11:00",
        "EDT, Asia/Tokyo, 16:00",
        "GMT+02:00, , 10:00",
        "Europe/Paris, , 10:00",
        "BST, Europe/London, 11:00",
        "BST, Asia/Dhaka, 06:00",
        "IST, Asia/Calcutta, 06:30",
        "IST, +02:00, 10:00",
        "CST, America/New_York, 18:00",
        "CST, America/Havana, 17:00",
        "CST, Asia/Shanghai, 04:00"
    })
    void aZonesNameStandsForOneOffsetInAnySeason(String name, ZoneId zone, String utc) {
        String named = "2021-07-01 12:00 " + name + "\n";

        Sorted sorted = lines(
                named + "2021-07-01 " + utc + " UTC\n",
                sort -> (zone == null ? sort : sort.zone(zone))
                        .by("1:time")
                        .timeFormat("yyyy-MM-dd HH:mm z")
                        .distinct(Keep.FIRST));

        assertThat(sorted).isEqualTo(new Sorted(named, List.of()));
    }

    @ParameterizedTest
    @CsvSource({"BST, Z, Europe/London", "IST, Europe/Athens, Asia/Kolkata", "CST, Europe/Paris, Asia/Shanghai"})
    void aNameWithSeveralMeaningsIsRefusedUnlessTheZoneSettlesIt(String name, ZoneId zone, String choice) {
        for (UnaryOperator<FileSort> zoned : List.<UnaryOperator<FileSort>>of(sort -> sort, sort -> sort.zone(zone))) {
            assertThatThrownBy(() -> lines(
                            "12:00 " + name,
                            sort -> zoned.apply(sort).by("1:time").timeFormat("HH:mm z")))
                    .hasMessageContainingAll("line 1", name, "several meanings", "zone(ZoneId.of(", choice);
        }
    }

    @Test
    void aTimeFormatThatCannotBePrintedIsRefused() {
        for (String pattern : List.of("d/M/" + "Y".repeat(14), "d/M/ppyyyy")) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> FileOptions.defaults().timeFormat(pattern))
                    .withMessageContaining("is not valid");
        }
    }

    @Test
    void anOffsetBesideANameSettlesIt() {
        assertThat(lines(
                        "12:00 -0600 (CST)\n13:00 +0800 (CST)\n",
                        sort -> sort.by("1:time").timeFormat("HH:mm Z (z)")))
                .isEqualTo(new Sorted("13:00 +0800 (CST)\n12:00 -0600 (CST)\n", List.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            88%/741%/9.5%/-3 %/             | -3 %/9.5%/88%/741%/
            $88.00/$9.50/-$5/$-7/$1,200.50/ | $-7/-$5/$9.50/$88.00/$1,200.50/
            1 200 €/30 €/4€/                | 4€/30 €/1 200 €/
            12 kg/9kg/100 kg/               | 9kg/12 kg/100 kg/
            USD 12/USD 9/                   | USD 9/USD 12/
            """)
    void numbersWithOneUnitSortByValue(String values, String expected) {
        String text = values.replace('/', '\n');
        List<String> ascending = List.of(expected.split("/", 0));

        assertThat(Sorted.of("a", text, "1,3:number")).isEqualTo(new Sorted(expected.replace('/', '\n'), List.of()));
        assertThat(Sorted.of("a", text, "1,3:number:desc")
                        .text()
                        .lines()
                        .map(ascending::indexOf)
                        .map(rank -> -rank))
                .hasSameSizeAs(ascending)
                .isSorted();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            $5/€4     | line 2, column 1: "€4" has the unit "€", and the first number has the unit "$"
            5%/4      | line 2, column 1: "4" has no unit
            5/4k      | line 2, column 1: "4k" has the unit "k", and the first number has no unit
            $5/$1,234 | decimalPoint()
            """)
    void numbersThatCannotBeComparedAreRefused(String values, String problem) {
        assertThatThrownBy(() -> Sorted.of("a", values.replace('/', '\n'), "1:number"))
                .hasMessageContaining(problem);
    }

    @Test
    void whereInvalidValuesAreAllowedEachUnitIsSortedApart() {
        Sorted sorted =
                lines("10%\nn/a\n\n70\n9%\n5k\n8\n", sort -> sort.by("1:number").invalid(InvalidValues.LAST));

        assertThat(sorted.text()).isEqualTo("8\n70\n9%\n10%\n\n5k\nn/a\n");
        assertThat(String.join("\n", sorted.notices())).contains("sorted apart", "and 1 more are invalid");
    }

    @Test
    void aPointThatMaySeparateThousandsStopsBeforeAUnitToo() {
        assertThatThrownBy(() -> Sorted.of("a.csv", "k;n\na;1.234 €\nb;987 €\n", "n:number"))
                .hasMessageContaining("decimalComma()");
    }

    @Test
    void aKeyThatIsEmptyInEveryRowIsRemarkedOnBySortAndCheck() {
        List<String> notices = new ArrayList<>();
        FileOptions blanks = FileOptions.defaults().delimiter(' ').noHeader().onNotice(notices::add);
        byte[] padded = "a   3\nb   1\n".getBytes(UTF_8);

        Sorted.bytesOf(Sorted.input("a", padded).reading(blanks).by("2:number"));
        Sorted.input("a", padded).reading(blanks).by("2:number").check();
        notices.addAll(Sorted.of("a.jsonl", "{\"n\":null}\n{}\n", "n").notices());

        assertThat(notices).hasSize(3).allMatch(notice -> notice.contains("is empty in every row"));
        assertThat(Sorted.of("a.csv", "k,n\na,\nb,1\n", "n:number").notices()).isEmpty();
    }

    @Test
    void paddingThatWouldEmptySomeKeysIsRefused() {
        assertThatThrownBy(() -> Sorted.of(
                        "a", "a 30\nb  1\n", layout -> layout.delimiter(' ').noHeader(), sort -> sort.by("2:number")))
                .hasMessageContainingAll("padded with blanks", "format(FileFormat.LINES)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"k,n/\" a\",1/a,1/", "k,n/a,1/a ,1/"})
    void blanksAroundAValueAreNoPartOfIt(String table) {
        for (String[] keys : new String[][] {{}, {"k"}}) {
            Sorted sorted = Sorted.of(
                    "a.csv",
                    table.replace('/', '\n'),
                    same -> same,
                    sort -> sort.by(keys).distinct(Keep.FIRST));

            assertThat(sorted.text().lines()).hasSize(2);
            assertThat(sorted.notices()).isEmpty();
        }
    }

    private static Sorted lines(String text, UnaryOperator<FileSort> sort) {
        return Sorted.of("a", text, same -> same, sort);
    }
}
