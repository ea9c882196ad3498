package io.github.ovcsort.error;

import io.github.ovcsort.internal.accessor.Accessors;
import io.github.ovcsort.internal.bytes.Wording;
import org.jspecify.annotations.Nullable;

/**
 * A failure of the library itself, as opposed to one of the source or of a user's function. Messages are for people,
 * and their wording may change. Later releases may throw new subclasses.
 */
public class SortException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    static {
        Accessors.register(SortException.class, failure -> failure.marked);
    }

    /** The message before its options were spelled as Java. */
    private final String marked;

    /** Creates an exception whose message gives the cause and the remedy. */
    public SortException(String message) {
        super(Wording.inJava(message));
        this.marked = message;
    }

    /** Creates an exception that also carries the failure behind it. */
    public SortException(String message, @Nullable Throwable cause) {
        super(Wording.inJava(message), cause);
        this.marked = message;
    }
}
