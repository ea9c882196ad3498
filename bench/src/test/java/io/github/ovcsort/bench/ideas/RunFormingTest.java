package io.github.ovcsort.bench.ideas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.lines.LineShape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RunFormingTest {
    @TempDir
    Path directory;

    /** The budget holds about 2,000 of the 40,000 records. */
    @ParameterizedTest
    @CsvSource({
        "ONE_RECORD, RANDOM, 11",
        "ONE_RECORD, DUPLICATES, 11",
        "ONE_RECORD, NEARLY_SORTED, 1",
        "LOAD_SORT_SPILL, RANDOM, 18",
        "LOAD_SORT_SPILL, NEARLY_SORTED, 18"
    })
    void aBaselineFormsAsManySortedRunsAsTheTheorySays(RunForming method, LineShape shape, int expected)
            throws IOException {
        Path input = shape.file(new Workspace(directory, 40_000, Duration.ofMinutes(1)));
        Path output = directory.resolve("runs");

        int runs = method.formRuns(236_000, input, output);

        assertThat(runs).isEqualTo(expected);
        RunForming.requireRuns(output, runs);
        assertThatThrownBy(() -> RunForming.requireRuns(output, runs - 1)).hasMessageContaining("runs, not");
        assertThat(Files.readAllLines(output).stream().sorted().toList())
                .isEqualTo(Files.readAllLines(input).stream().sorted().toList());
    }
}
