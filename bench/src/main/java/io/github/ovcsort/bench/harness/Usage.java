package io.github.ovcsort.bench.harness;

/** The time that a trial took, with the CPU time and the peak resident memory of its whole process. */
public record Usage(double seconds, double cpuSeconds, long peakKiB) {
    static final Usage NONE = new Usage(0, 0, 0);
}
