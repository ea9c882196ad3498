package io.github.ovcsort.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ReportTest {
    @Test
    void ratiosAreOfMedians() {
        String report = Report.markdown(
                List.of(took("peer", 9), took("ovc", 1), took("ovc", 50), took("peer", 5), took("ovc", 2)));

        assertThat(report.lines())
                .containsSubsequence(
                        "| ovc | 3 | 2.00 s | 1.00 s to 50.00 s | 3.00 s | 100 MiB | 1.00 |",
                        "| peer | 2 | 7.00 s | 5.00 s to 9.00 s | 3.00 s | 100 MiB | 3.50 |");
    }

    @Test
    void oneFailureVoidsTheTimesOfItsContender() {
        Timing failure = new Timing("lines", "random", 1000, "ovc", Usage.NONE, "a | b");

        String report = Report.markdown(List.of(took("ovc", 1), failure, took("peer", 5)));

        assertThat(report).contains("| ovc | 2 | failed: a \\| b |").doesNotContain("1.00 s", "Time / ovc");
    }

    private static Timing took(String contender, double seconds) {
        return new Timing("lines", "random", 1000, contender, new Usage(seconds, 3, 102_400), "");
    }
}
