package io.github.ovcsort.internal.sorter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code -Dovcsort.resumeSeeds=N} runs more seeds, and {@code -Dovcsort.firstSeed=S} starts at another. */
class ResumingTest {
    private static final long FIRST_SEED = Long.getLong("ovcsort.firstSeed", 0);
    private static final int SEEDS = Integer.getInteger("ovcsort.resumeSeeds", 100);

    @TempDir
    Path root;

    private final Map<String, Integer> taken = new TreeMap<>();

    @Test
    void aSortThatIsKilledBetweenAnyTwoJobsGoesOnToTheRightResult() {
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Scenario scenario = new Scenario(random);
            try {
                live(scenario, random, root.resolve("first"), random.nextInt(8) == 0, 2);
            } catch (AssertionError | RuntimeException | IOException e) {
                throw new AssertionError("Seed " + seed + ": " + scenario, e);
            }
        }

        System.out.println(SEEDS + " seeds: " + taken);
        assertThat(taken).allSatisfy((path, count) -> assertThat(count).as(path).isGreaterThanOrEqualTo(SEEDS / 100));
    }

    /** Runs a sort to its end, and then another from what a kill at a random step would have left of that one. */
    private void live(Scenario scenario, SplittableRandom random, Path directory, boolean compressed, int kills)
            throws IOException {
        ResumingSimulation sort = new ResumingSimulation(scenario, random, directory, compressed);
        List<Path> killed = new ArrayList<>();
        for (int gap = 8; !sort.hasEnded(); gap += gap / 2) {
            sort.run(1 + random.nextInt(2 * gap));
            if (kills > 0 && gap > 20) {
                killed.add(root.resolve(directory.getFileName() + "-" + killed.size()));
                sort.copyTo(killed.get(killed.size() - 1));
            }
        }
        sort.discard();

        assertThat(sort.error).isNull();
        assertThat(sort.notices).allMatch(notice -> notice.startsWith("Resuming"));
        assertThat(sort.output.equals(scenario.expected()))
                .as("the result is right")
                .isTrue();
        assertThat(sort.stats.recordsIn()).isEqualTo(scenario.input.size());
        assertThat(sort.stats.peakMemoryBytes()).isLessThanOrEqualTo(scenario.memory);
        boolean hadRead = sort.resumedAt == scenario.input.size();
        count("resumed while reading", sort.resumedAt > 0 && !hadRead);
        count("resumed after reading", sort.resumedAt > 0 && hadRead);
        count("resumed, and merged in several passes", sort.resumedAt > 0 && sort.stats.mergePasses() > 1);

        Path chosen =
                killed.isEmpty() ? null : killed.get(killed.size() - 1 - random.nextInt(Math.min(4, killed.size())));
        for (Path copy : killed) {
            if (copy.equals(chosen)) {
                live(scenario, random, copy, compressed, kills - 1);
            } else {
                delete(copy);
            }
        }
    }

    private void count(String path, boolean tookIt) {
        taken.merge(path, tookIt ? 1 : 0, Integer::sum);
    }

    private static void delete(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.toList()) {
                Files.delete(file);
            }
        }
        Files.delete(directory);
    }
}
