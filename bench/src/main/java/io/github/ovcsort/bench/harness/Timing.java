package io.github.ovcsort.bench.harness;

/** The outcome of one trial. {@code failure} is empty if its result was right. */
public record Timing(String suite, String shape, int records, String contender, Usage usage, String failure) {
    public boolean failed() {
        return !failure.isEmpty();
    }
}
