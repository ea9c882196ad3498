package io.github.ovcsort.bench.ideas;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.bench.lines.LineShape;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SortedRunsTest {
    @Test
    void bothTreesGiveTheSameOrder() {
        SortedRuns runs = new SortedRuns(LineShape.URLS.lines(1000), 7);

        int[] byCodes = runs.mergeByCodes().clone();

        runs.check(byCodes);
        assertThat(runs.mergeByKeys()).isEqualTo(byCodes);
    }

    @Test
    void codesReadASharedPrefixOnceAndPlainMatchesEachTime() {
        byte[][] keys = Stream.of("a", "c", "b", "d")
                .map(letter -> ("x".repeat(60) + letter.repeat(40)).getBytes(US_ASCII))
                .toArray(byte[][]::new);

        SortedRuns runs = new SortedRuns(keys, 2);

        // A unit of each key makes its code. The codes of a and b tie, and their match reads ten units more.
        assertThat(runs.bytesComparedByCodes()).isEqualTo((4 + 10) * 6);
        assertThat(runs.bytesComparedByKeys()).isEqualTo(3 * 61);
    }
}
