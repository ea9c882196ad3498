package io.github.ovcsort.files.internal.scan;

import java.util.function.LongSupplier;

/** The longest row that will be buffered, and how to allow more. */
public record RowLimit(int bytes, Remedy remedy) {
    public static final int HIGHEST = 1 << 30;

    /** Says in a sentence how to allow a row. */
    public interface Remedy {
        /** {@code length} may read on to find the row's end. It gives 0 if that is out of reach. */
        String of(LongSupplier length);
    }

    public static RowLimit of(long bytes, String remedy) {
        return of(bytes, length -> remedy);
    }

    public static RowLimit of(long bytes, Remedy remedy) {
        return new RowLimit((int) Math.min(bytes, HIGHEST), remedy);
    }
}
