package io.github.ovcsort.bench.peers;

/** What every peer is given. */
final class Fair {
    static final int BUDGET_MIB = 64;
    static final long BUDGET_BYTES = (long) BUDGET_MIB << 20;
    static final int THREADS = Runtime.getRuntime().availableProcessors();
    static final int IO_BUFFER_BYTES = 1 << 16;

    /** More than the runs that any peer makes of 1 GB, so that each merges in one pass. */
    static final int FAN_IN = 100;

    /** The budget as a count of lines: a String of 24 bytes, its array of 120 and a reference to it. */
    static final int STRINGS_IN_BUDGET = (int) (BUDGET_BYTES / (24 + 120 + 4));

    private Fair() {}
}
