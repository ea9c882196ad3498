package io.github.ovcsort.internal.sorter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.internal.config.Stats.State;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** {@code -Dovcsort.seeds=N} runs more seeds, and {@code -Dovcsort.firstSeed=S} starts at another. */
class SimulationTest {
    private static final long FIRST_SEED = Long.getLong("ovcsort.firstSeed", 0);
    private static final int SEEDS = Integer.getInteger("ovcsort.seeds", 3000);

    private static final Map<String, Predicate<Simulation>> PATHS = Map.of(
            "spilled",
            sort -> sort.stats.runs() > 0,
            "merged in several passes",
            sort -> sort.stats.mergePasses() > 1,
            "spilled with several tasks",
            sort -> sort.stats.runs() > 0 && sort.scenario.memory >= 1 << 20 && sort.mostJobs > 1,
            "limited groups on disk",
            sort -> sort.stats.runs() > 0 && sort.scenario.perGroup > 0,
            "combined on disk",
            sort -> sort.stats.runs() > 0 && sort.scenario.operation == Scenario.Operation.COMBINE,
            "gave memory back",
            sort -> sort.wasPressed,
            "was sorted as it was held",
            sort -> sort.sortedHeld != null,
            "failed",
            sort -> sort.stats.state() == State.FAILED,
            "was cancelled",
            sort -> sort.stats.state() == State.CANCELLED);

    @Test
    void aSortThatHoldsNoRecordGivesItsSpareMemoryToOneThatWaits() {
        Simulation sort = new Simulation(866_733);

        sort.run();

        assertThat(sort.wasPressed).isTrue();
    }

    @Test
    void pipelinesFinishInAnyPoolThatCouldRunEachAlone() {
        Map<String, Integer> taken = new TreeMap<>();
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            PipelineSimulation requests = new PipelineSimulation(seed);
            try {
                requests.run();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("Seed " + seed, e);
            }
            taken.merge("a sort stood back", requests.suspended ? 1 : 0, Integer::sum);
            taken.merge("cancelled while some waited", requests.cancelledWhileWaiting ? 1 : 0, Integer::sum);
            taken.merge("a minimum fell", requests.minimumFell ? 1 : 0, Integer::sum);
        }
        System.out.println(SEEDS + " seeds: " + taken);
        assertThat(taken).allSatisfy((path, count) -> assertThat(count).as(path).isGreaterThanOrEqualTo(SEEDS / 100));
    }

    @Test
    void anyOrderOfJobsGivesTheStableSortWithinTheBudget() {
        Map<String, Integer> taken = new TreeMap<>();
        for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
            Simulation sort = new Simulation(seed);
            try {
                sort.run();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("Seed " + seed + ": " + sort.scenario, e);
            }
            PATHS.forEach((path, tookIt) -> taken.merge(path, tookIt.test(sort) ? 1 : 0, Integer::sum));
        }

        System.out.println(SEEDS + " seeds: " + taken);
        assertThat(taken).allSatisfy((path, count) -> assertThat(count).as(path).isGreaterThanOrEqualTo(SEEDS / 100));
    }
}
