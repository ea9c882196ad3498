package io.github.ovcsort.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CompactReportTest {
    @Test
    void shapesAreColumnsAndRatiosAreAgainstTheFirstRow() {
        String report = CompactReport.markdown(List.of(
                took("random", "ovc", 3),
                took("random", "ovc", 4),
                took("random", "ovc", 7),
                took("random", "peer", 10),
                took("urls", "ovc", 0.5),
                new Timing("lines", "urls", 1000, "peer", Usage.NONE, "out of memory")));

        assertThat(report.lines())
                .containsSubsequence(
                        "| Contender | random | urls |",
                        "| `ovc` [100 MiB] | 4.0 s ±50% | 500 ms |",
                        "| `peer` [100 MiB] | 10.0 s (2.50) | failed |");
    }

    @Test
    void aShapeWithOtherContendersHasItsOwnTableAndCountsTheirOwnColumns() {
        Timing counted = new Timing("lines", "urls", 1000, "other", new Usage(1, 1, 1024, Map.of("Runs", 1200.0)), "");

        String report = CompactReport.markdown(List.of(took("random", "ovc", 3), counted));

        assertThat(report.lines())
                .containsSubsequence(
                        "| Contender | random |", "| Contender | urls | Runs |", "| `other` [1 MiB] | 1.0 s | 1,200 |");
    }

    private static Timing took(String shape, String contender, double seconds) {
        return new Timing("lines", shape, 1000, contender, new Usage(seconds, 3, 102_400), "");
    }
}
