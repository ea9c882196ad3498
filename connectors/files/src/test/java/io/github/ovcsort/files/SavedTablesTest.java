package io.github.ovcsort.files;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** {@code group}, {@code join} and {@code diff} on tables as Windows and spreadsheets save them. */
class SavedTablesTest {
    private static final String ORDERS = "città,total\nKöln,2\nÅs,1.5\nKöln,3\n";
    private static final String LATER = "città,total\nÅs,1.5\nKöln,2\nKöln,4\n";
    private static final String CITIES = "città,état\nKöln,Rhénanie\nÅs,Akershus\n";

    enum Saved {
        CLEAN(UTF_8, text -> text),
        CRLF(UTF_8, text -> text.replace("\n", "\r\n")),
        OLD_MAC(UTF_8, text -> text.replace('\n', '\r')),
        EXCEL_UTF_8(UTF_8, text -> "\uFEFF" + text.replace("\n", "\r\n")),
        EXCEL_UNICODE(UTF_16LE, text -> "\uFEFF" + text.replace(',', '\t').replace("\n", "\r\n")),
        EXCEL_IN_EUROPE(UTF_8, text -> "\uFEFF" + text.replace(',', ';').replace("\n", "\r\n"));

        private final Charset charset;

        @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
        private final UnaryOperator<String> spelling;

        Saved(Charset charset, UnaryOperator<String> spelling) {
            this.charset = charset;
            this.spelling = spelling;
        }

        byte[] bytesOf(String clean) {
            return spelling.apply(clean).getBytes(charset);
        }

        <J extends FileJob<J>> J addTo(J job, String clean) {
            return job.and(new ByteArrayInputStream(bytesOf(clean)), this + ".csv");
        }
    }

    @ParameterizedTest
    @EnumSource
    void groupsAreWrittenAsTheirInputWasSaved(Saved saved) {
        FileGroup group = saved.addTo(FileGroup.of().by("città").count().sum("total"), ORDERS);

        assertThat(Written.of(group, SortOptions.defaults()).bytes())
                .isEqualTo(saved.bytesOf("città,count,sum_total\nKöln,2,5\nÅs,1,1.5\n"));
    }

    @ParameterizedTest
    @EnumSource
    void aJoinIsWrittenAsItsLeftInputWasSaved(Saved left) {
        for (Saved right : Saved.values()) {
            FileJoin join = right.addTo(left.addTo(FileJoin.of().by("città"), ORDERS), CITIES);

            check(join, left, right, "città,total,état\nKöln,2,Rhénanie\nKöln,3,Rhénanie\nÅs,1.5,Akershus\n");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDiffIsWrittenAsItsOldInputWasSaved(Saved old) {
        for (Saved later : Saved.values()) {
            FileDiff diff = later.addTo(old.addTo(FileDiff.of().by("città"), ORDERS), LATER);

            check(diff, old, later, "change,città,total\nbefore,Köln,3\nafter,Köln,4\n");
        }
    }

    private static <J extends FileJob<J>> void check(J job, Saved first, Saved second, String expected) {
        Written written = Written.of(job, SortOptions.defaults());

        assertThat(written.rows()).as(second.name()).isEqualTo(expected.lines().count() - 1);
        assertThat(written.bytes()).as(second.name()).isEqualTo(first.bytesOf(expected));
    }
}
