package io.github.ovcsort.error;

/** An element whose key and payload take more than an eighth of the sort's budget. */
public final class RecordTooLargeException extends SortException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message gives the cause and the remedy. */
    public RecordTooLargeException(String message) {
        super(message);
    }
}
