package io.github.ovcsort.bench.harness;

import java.util.Locale;

/** The outcome of one trial. {@code failure} is empty if its result was right. */
public record Timing(String suite, String shape, int records, String contender, Usage usage, String failure) {
    /** The title of its race, which tells it from every other. */
    String race() {
        return String.format(Locale.ROOT, "%s: %s, %,d records", suite, shape, records);
    }

    public boolean failed() {
        return !failure.isEmpty();
    }
}
