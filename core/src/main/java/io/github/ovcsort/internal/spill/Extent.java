package io.github.ovcsort.internal.spill;

/** The addresses from {@code start} up to, but not including, {@code end}. All lie in one file. */
record Extent(long start, long end) {
    /** Where a run stands before its first write. */
    static final Extent NONE = new Extent(-1, -1);

    long length() {
        return end - start;
    }
}
