package io.github.ovcsort.kafka.internal.schema;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Why a request to a registry, or to the issuer of its tokens, got no answer to use. The reason holds no secret. */
final class RegistryFailure extends Exception {
    private static final long serialVersionUID = 1L;

    final String reason;

    /** The least wait before another try, or null if none would help. */
    final @Nullable Duration retryAfter;

    private RegistryFailure(String reason, @Nullable Duration retryAfter) {
        super(null, null, false, false);
        this.reason = reason;
        this.retryAfter = retryAfter;
    }

    /** @param reason the cause and then the remedy, without the last full stop */
    static RegistryFailure lasting(String reason) {
        return new RegistryFailure(reason, null);
    }

    /** @param reason words that can follow "failed with" */
    static RegistryFailure passing(String reason, Duration retryAfter) {
        return new RegistryFailure(reason, retryAfter);
    }
}
