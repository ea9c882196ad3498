package io.github.ovcsort.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lines without keys cross the sort as views of buffers that are reused. Here a character stands for a byte. */
@Timeout(60)
class PlainLinesTest {
    private static final String BYTES = "\0\1\2\3\rab\376\377";
    private static final int WRITE_BUFFER = 256 << 10;

    /** Each input starts with text, so that no line is taken for a byte-order mark. */
    private static final String TOP = "text ".repeat(20);

    private static String line(Random random) {
        String start = random.ints(random.nextInt(7), 0, BYTES.length())
                .mapToObj(at -> BYTES.substring(at, at + 1))
                .collect(joining());
        return start + "z".repeat(random.nextInt(3) * 20) + (random.nextInt(4) == 0 ? "\r" : "");
    }

    private static byte[] bytesOf(Stream<String> lines) {
        return lines.map(line -> line + "\n").collect(joining()).getBytes(ISO_8859_1);
    }

    @ParameterizedTest
    @CsvSource({", 1000000", "FIRST, 1000000", "LAST, 1000000", ", 20000", "FIRST, 20000"})
    void linesOfSeveralInputsKeepEveryByteThroughASpill(@Nullable Keep keep, long limit) {
        Random random = new Random(limit);
        AtomicReference<SortStats> stats = new AtomicReference<>();
        FileSort sort = Sorted.input("empty.txt", new byte[0])
                .options(SortOptions.defaults().memory("256KiB").onFinish(stats::set))
                .limit(limit);
        List<String> all = new ArrayList<>();
        for (String last : List.of("no line feed", "only a return\r", "\377\1")) {
            List<String> lines = new ArrayList<>(List.of(TOP));
            Stream.generate(() -> line(random)).limit(20_000).forEach(lines::add);
            lines.add(last);
            sort = sort.and(new ByteArrayInputStream(String.join("\n", lines).getBytes(ISO_8859_1)), "a.txt");
            all.addAll(lines);
        }

        byte[] output = Sorted.bytesOf(keep == null ? sort : sort.distinct(keep));

        Stream<String> survivors = keep == null ? all.stream() : all.stream().distinct();
        assertThat(output).isEqualTo(bytesOf(survivors.sorted().limit(limit)));
        assertThat(stats.get().spilledBytes()).isPositive();
    }

    @Test
    void aFileWhoseLinesEndInCarriageReturnsAloneIsRemarkedOn() {
        Sorted sorted = Sorted.of("a.txt", "b\ra\r");

        assertThat(sorted.text()).isEqualTo("b\ra\r\n");
        assertThat(sorted.notices()).singleElement().asString().contains("a.txt", "no line feed", "tr '\\r' '\\n'");
        assertThat(Sorted.of("a.txt", "b\r").notices()).isEmpty();
        assertThat(Sorted.of("a.txt", "b\ra\nc\rd").notices()).isEmpty();
    }

    @Test
    void linesAboutAsLongAsTheWriteBufferComeOutWhole() {
        List<String> lines = new ArrayList<>(List.of(TOP, "", ""));
        for (int length = WRITE_BUFFER + 1; length >= WRITE_BUFFER - 3; length--) {
            lines.add("a".repeat(length));
            lines.add("\376" + "b".repeat(length - 1));
        }

        assertThat(Sorted.bytesOf(Sorted.input("a.txt", bytesOf(lines.stream()))))
                .isEqualTo(bytesOf(lines.stream().sorted()));
    }

    @Test
    void anyPartOfALineTakesAType() {
        String sizes = "1.5G\ta\n900K\tb\n";
        String log = "2026-01-01 10:00Z a\n2026-01-01 11:00+02:00 b\n";

        assertThat(Written.of(FileSort.of().by("1,1:size"), "txt", sizes).text())
                .isEqualTo("900K\tb\n1.5G\ta\n");
        assertThat(Written.of(FileSort.of().by("1,2:time"), "txt", log).text()).startsWith("2026-01-01 11:00");
        assertThat(Written.of(FileSort.of().by("2.2:number:desc"), "txt", "a  #9 x\nb #10 y\n")
                        .text())
                .startsWith("b");
        assertThat(Written.of(FileSort.of().by("1:size"), "txt", sizes).text()).startsWith("900K");
        assertThat(Written.of(FileSort.of().by("1:size"), "txt", "1 GiB\n64 MiB\n")
                        .text())
                .startsWith("64");
        assertThat(Written.of(FileSort.of().by("1:time"), "txt", "2026-01-01 11:00\n2026-01-01 10:00\n")
                        .text())
                .endsWith("11:00\n");
        assertThatThrownBy(() -> Written.of(FileSort.of().by("1,1h:desc"), "txt", sizes))
                .hasMessageContaining("Use one kind");
    }

    @Test
    void aSeparatorWithoutAKeyGetsANotice() {
        assertThat(Written.of(FileSort.of().fieldSeparator(','), "txt", "a,1\n").notices())
                .singleElement()
                .asString()
                .contains("no effect without a key");
        assertThat(Written.of(FileGroup.of().count().fieldSeparator(','), "txt", "a,1\n")
                        .notices())
                .singleElement()
                .asString()
                .contains("no effect without a key");
    }
}
