package io.github.ovcsort.bench.harness;

import java.io.IOException;

/** One way to do a race's work. The report gives ratios against each one whose name starts with {@code ovc}. */
public record Contender(String name, Trial trial) {
    /** Does the work once. */
    @FunctionalInterface
    public interface Trial {
        /**
         * Makes any input that is missing, runs the process and checks its result.
         *
         * @throws TrialFailure if the process fails or its result is wrong
         */
        Usage run(Scratch scratch) throws IOException, InterruptedException;
    }

    /** A program that times and checks its own work, and ends with {@link Stopwatch#report}. */
    public static Contender selfTimed(String name, Command command) {
        return new Contender(name, scratch -> scratch.run(command.in(scratch))).onItsOwnClock();
    }

    /** The same, with the time that it gave to {@link Stopwatch#report} in place of its process's. */
    public Contender onItsOwnClock() {
        return new Contender(name, scratch -> {
            Usage process = trial.run(scratch);
            return new Usage(
                    Stopwatch.secondsIn(scratch.printed()), process.cpuSeconds(), process.peakKiB(), process.counts());
        });
    }
}
