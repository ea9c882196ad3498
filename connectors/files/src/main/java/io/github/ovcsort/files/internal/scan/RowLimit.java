package io.github.ovcsort.files.internal.scan;

/** The longest row that will be buffered, and a sentence on how to allow more. */
public record RowLimit(int bytes, String remedy) {
    public static final int HIGHEST = 1 << 30;

    public static RowLimit of(long bytes, String remedy) {
        return new RowLimit((int) Math.min(bytes, HIGHEST), remedy);
    }
}
