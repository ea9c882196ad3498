package io.github.ovcsort.error;

/** A sort whose minimum does not fit its memory pool beside the minimums of the sorts already running. */
public final class PoolExhaustedException extends SortException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message gives the cause and the remedy. */
    public PoolExhaustedException(String message) {
        super(message);
    }
}
