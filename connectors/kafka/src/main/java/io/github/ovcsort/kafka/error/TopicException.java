package io.github.ovcsort.kafka.error;

import io.github.ovcsort.error.SortException;
import org.jspecify.annotations.Nullable;

/**
 * A topic that cannot be read whole, or a record that cannot be exported as asked. The message gives the cause and the
 * remedy. Neither it nor its causes hold a secret from the client's configuration.
 */
public final class TopicException extends SortException {
    private static final long serialVersionUID = 1L;

    /** Creates an exception whose message gives the cause and the remedy. */
    public TopicException(String message) {
        super(message);
    }

    /** Creates an exception that also carries the failure behind it. */
    public TopicException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
