package io.github.ovcsort.bench.harness;

import java.util.Map;

/**
 * The time that a trial took, with the CPU time and the peak resident memory of its whole process.
 *
 * @param counts what else the process reported through {@link Counts}, in order
 */
public record Usage(double seconds, double cpuSeconds, long peakKiB, Map<String, Double> counts) {
    static final Usage NONE = new Usage(0, 0, 0);

    public Usage(double seconds, double cpuSeconds, long peakKiB) {
        this(seconds, cpuSeconds, peakKiB, Map.of());
    }
}
