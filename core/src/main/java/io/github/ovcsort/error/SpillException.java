package io.github.ovcsort.error;

import org.jspecify.annotations.Nullable;

/** Trouble with spill storage: an unusable directory, a full disk, corruption, or the limit on spilled bytes. */
public final class SpillException extends SortException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message gives the cause and the remedy. */
    public SpillException(String message) {
        super(message);
    }

    /** Creates an exception that also carries the failure behind it. */
    public SpillException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
