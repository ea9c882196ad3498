package io.github.ovcsort.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;

/** The library's messages name flags here. Its own tests show that they name calls elsewhere. */
class AdviceTest {
    private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--?[a-z][a-z-]*");

    private static List<String> flagsIn(String text) {
        return FLAG.matcher(text).results().map(MatchResult::group).toList();
    }

    @Test
    void everySettingPrintsAsFlagsThatExist() {
        List<String> real = flagsIn(Run.of("", "completion").output());

        Stream<String> named = Stream.of(OptionName.class, ExportOption.class)
                .flatMap(type -> Stream.of(type.getFields()))
                .map(field -> (OptionName) ReflectionSupport.tryToReadFieldValue(field, null)
                        .toOptional()
                        .orElseThrow())
                .map(OptionName::flag);

        assertThat(Stream.concat(named, Console.ENGINE_FLAGS.values().stream()))
                .allSatisfy(flag -> assertThat(flagsIn(flag)).isNotEmpty().isSubsetOf(real));
    }

    @Test
    void textThatLooksLikeAnOptionIsNotRespelled() {
        String bytes = new String("k\nnoHeader()\uFFF9maxSpill\uFFFB\n".getBytes(UTF_8), ISO_8859_1);

        assertThat(Run.of(bytes, "sort --format csv -k k:number").errors())
                .contains("noHeader()\\ufff9maxSpill\\ufffb", "--invalid last");
    }

    @Test
    void theAdviceWorksWhenItIsFollowed() {
        String table = "Report\nk,n\nb,1\na,2\n";

        assertThat(Run.of(table, "sort --format csv -k k").errors()).contains("--skip 1");
        assertThat(Run.of(table, "sort --format csv -k k --skip 1").output()).isEqualTo("Report\nk,n\na,2\nb,1\n");
    }

    @Test
    void aMessageNamesTheHeaderUntilAFlagSettlesIt() {
        String table = "pear,red\napple,green\n";
        String sort = "--format csv -t, -k2,2";

        assertThat(Run.of(table, sort).errors()).contains("\"pear, red\"", " --header", "--no-header");
        assertThat(Run.of(table, sort + " --header")).isEqualTo(new Run(0, table, ""));
        assertThat(Run.of(table, sort + " --no-header")).isEqualTo(new Run(0, "apple,green\npear,red\n", ""));
        assertThat(Run.of(table, sort + " --header --no-header").status()).isEqualTo(2);
    }

    @Test
    void bytesThatAreNotUtf8NameTheFlagThatReadsThem() {
        String table = "k\n\u00E9\n";
        String group = "group --format csv -k k --count";

        assertThat(Run.of(table, group).errors()).contains("line 2", "--encoding windows-1252");
        assertThat(Run.of(table, group + " --encoding windows-1252")).isEqualTo(new Run(0, "k,count\n\u00E9,1\n", ""));
    }

    @Test
    void aBareNumberCountsKibAfterSAndBytesAfterMemory() {
        assertThat(Run.of("a\n", "-S 1024b").errors()).contains("256 KiB");
        assertThat(Run.of("a\n", "-S 1000000000").errors()).contains("953.7 GiB");
        assertThat(Run.of("a\n", "--memory 262144")).isEqualTo(new Run(0, "a\n", ""));
        assertThat(Run.of("a\n", "-S 256")).isEqualTo(new Run(0, "a\n", ""));
    }
}
