package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.github.ovcsort.files.error.FileException;
import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.List;

/** Run by Jazzer alone: {@code JAZZER_FUZZ=1 mvn test -Dtest=FileSortFuzzer}. */
class FileSortFuzzer {
    private static final List<String> NAMES = List.of("a.csv", "a.tsv", "a.jsonl", "a.txt");
    private static final List<String> KEYS = List.of("1", "1:number", "1:time:desc", "2:ignore-case", "a", "/a/0");

    /** The first two bytes choose the options, and the rest is the file. */
    @FuzzTest(maxDuration = "20s")
    void anyBytesAreSortedOrRefusedWithAMessageHoweverTheyArrive(byte[] data) {
        if (data.length < 2) {
            return;
        }
        byte[] file = Arrays.copyOfRange(data, 2, data.length);
        ByteArrayInputStream trickle = new ByteArrayInputStream(file) {
            @Override
            public synchronized int read(byte[] target, int from, int length) {
                return super.read(target, from, Math.min(length, 3));
            }
        };

        assertThat(outcome(data, trickle)).isEqualTo(outcome(data, new ByteArrayInputStream(file)));
    }

    /** The sorted bytes, or null if the file is refused. */
    private static byte[] outcome(byte[] choices, ByteArrayInputStream file) {
        FileOptions options = FileOptions.defaults().onNotice(notice -> {});
        options = (choices[0] & 4) == 0 ? options : options.noHeader();
        options = (choices[0] & 8) == 0 ? options : options.skip(1).footer(1);
        FileSort sort = FileSort.of().and(file, NAMES.get(choices[0] & 3)).reading(options);
        sort = (choices[0] & 16) == 0 ? sort : sort.invalid(InvalidValues.LAST);
        sort = (choices[0] & 32) == 0 ? sort : sort.decimalComma();
        sort = choices[1] < 0 ? sort : sort.by(KEYS.get(choices[1] % KEYS.size()));
        try {
            return Sorted.bytesOf(sort);
        } catch (FileException refusal) {
            assertThat(refusal.getMessage()).doesNotContain("\n", "\r", "\u001b");
            return null;
        }
    }
}
