package io.github.ovcsort.internal.spill;

import org.jspecify.annotations.Nullable;

/** A block failed a check. The message says which; the reader adds where the block lies, and the remedy. */
final class DamagedBlockException extends Exception {
    private static final long serialVersionUID = 1L;

    DamagedBlockException(String expectedAndActual, @Nullable Throwable cause) {
        super(expectedAndActual, cause);
    }
}
