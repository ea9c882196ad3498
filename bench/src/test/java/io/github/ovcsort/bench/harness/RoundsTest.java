package io.github.ovcsort.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoundsTest {
    @TempDir
    Path directory;

    @Test
    void aContenderThatFailsIsRecordedOnceAndTheOthersCarryOn() throws Exception {
        ResultsFile results = new ResultsFile(directory.resolve("results.tsv"));
        Contender good =
                new Contender("good", scratch -> new Usage(1.5, 2, 3, Map.of("Merge passes", 2.0, "Runs", 9.0)));
        Contender bad = new Contender("bad", scratch -> {
            throw new TrialFailure("out\tof\nmemory");
        });

        List<Timing> timings = new Rounds(new Workspace(directory, 1000, Duration.ofMinutes(1)), results)
                .run(new Race("suite", "shape", 1000, List.of(good, bad)), 3);

        assertThat(timings).extracting(Timing::failure).containsExactlyInAnyOrder("", "", "", "out of memory");
        assertThat(results.read()).isEqualTo(timings);
        assertThat(directory.toFile().list()).containsExactly("results.tsv");
    }
}
