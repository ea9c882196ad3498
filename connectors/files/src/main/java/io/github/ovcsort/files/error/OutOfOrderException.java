package io.github.ovcsort.files.error;

import io.github.ovcsort.error.SortException;

/** A row that breaks the order which its file should be in. */
public final class OutOfOrderException extends SortException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message names the file and the line. */
    public OutOfOrderException(String message) {
        super(message);
    }
}
