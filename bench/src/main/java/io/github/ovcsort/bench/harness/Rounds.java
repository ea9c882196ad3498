package io.github.ovcsort.bench.harness;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Runs a race: each contender once in each round, in an order that is shuffled anew. */
public record Rounds(Workspace workspace, ResultsFile results) {
    private static final long SEED = 1;

    /** Prints and stores each timing as it arrives. A contender that fails sits out the remaining rounds. */
    public List<Timing> run(Race race, int rounds) throws IOException, InterruptedException {
        Random random = new Random(SEED + race.shape().hashCode());
        List<Contender> field = new ArrayList<>(race.contenders());
        List<Timing> timings = new ArrayList<>();
        for (int round = 1; round <= rounds; round++) {
            Collections.shuffle(field, random);
            for (Contender contender : List.copyOf(field)) {
                Timing timing = time(race, contender);
                results.append(timing);
                timings.add(timing);
                System.err.printf(
                        "%s/%s %d/%d  %-22s %s%n",
                        race.suite(), race.shape(), round, rounds, contender.name(), Report.brief(timing));
                if (timing.failed()) {
                    field.remove(contender);
                }
            }
        }
        return timings;
    }

    private Timing time(Race race, Contender contender) throws IOException, InterruptedException {
        Usage usage = Usage.NONE;
        String failure = "";
        try (Scratch scratch = new Scratch(workspace)) {
            try {
                usage = contender.trial().run(scratch);
            } catch (TrialFailure e) {
                if (scratch.wasStopped()) {
                    throw new InterruptedException("The benchmark was stopped.");
                }
                failure = String.valueOf(e.getMessage()).replaceAll("\\p{Cntrl}", " ");
            }
        }
        return new Timing(race.suite(), race.shape(), race.records(), contender.name(), usage, failure);
    }
}
