package io.github.ovcsort.internal.join;

import io.github.ovcsort.internal.key.KeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a user has asked of a join of unsorted inputs.
 *
 * @param asOf null for a join of equal keys
 */
public record JoinSpec<L, R>(
        KeySpec<? super L> leftKey,
        KeySpec<? super R> rightKey,
        JoinRule rule,
        @Nullable AsOf<L, R> asOf) {
    /**
     * The times of an as-of join.
     *
     * @param maxAge null for no limit
     */
    public record AsOf<L, R>(
            Function<? super L, ? extends @Nullable Instant> leftTime,
            Function<? super R, ? extends @Nullable Instant> rightTime,
            @Nullable Duration maxAge) {
        public AsOf {
            Objects.requireNonNull(leftTime, "leftTime");
            Objects.requireNonNull(rightTime, "rightTime");
            if (maxAge != null && maxAge.isNegative()) {
                throw new IllegalArgumentException("The greatest age is " + maxAge + ". Set it to 0 or more.");
            }
        }
    }
}
