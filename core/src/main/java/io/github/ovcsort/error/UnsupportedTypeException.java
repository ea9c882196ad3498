package io.github.ovcsort.error;

import org.jspecify.annotations.Nullable;

/** An element or a key that the sort cannot turn into bytes and back without changing it. */
public final class UnsupportedTypeException extends SortException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message gives the cause and the remedy. */
    public UnsupportedTypeException(String message) {
        super(message);
    }

    /** Creates an exception that also carries the failure behind it. */
    public UnsupportedTypeException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
