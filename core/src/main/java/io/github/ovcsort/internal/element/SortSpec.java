package io.github.ovcsort.internal.element;

import io.github.ovcsort.internal.codec.ElementCodec;
import io.github.ovcsort.internal.codec.UserCodec;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.Rules;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a user has asked of a sort.
 *
 * @param codec replaces the built-in codec
 * @param distinct which of two equal keys survives; at most one of this and {@code reducer} is set
 */
public record SortSpec<T>(
        KeySpec<? super T> key,
        SortConfig settings,
        @Nullable UserCodec codec,
        @Nullable Collapse distinct,
        @Nullable BinaryOperator<T> reducer,
        long limit,
        boolean inArrivalOrder) {

    public static <T> SortSpec<T> of(KeySpec<? super T> key, SortConfig settings) {
        return new SortSpec<>(key, settings, null, null, null, Rules.NO_LIMIT, false);
    }

    public SortSpec<T> withSettings(SortConfig settings) {
        return new SortSpec<>(key, settings, codec, distinct, reducer, limit, inArrivalOrder);
    }

    public SortSpec<T> withCodec(UserCodec codec) {
        return new SortSpec<>(key, settings, codec, distinct, reducer, limit, inArrivalOrder);
    }

    public SortSpec<T> withDistinct(Collapse distinct) {
        return new SortSpec<>(key, settings, codec, distinct, null, limit, inArrivalOrder);
    }

    public SortSpec<T> withReducer(BinaryOperator<T> reducer) {
        return new SortSpec<>(key, settings, codec, null, reducer, limit, inArrivalOrder);
    }

    public SortSpec<T> withLimit(long limit) {
        return new SortSpec<>(key, settings, codec, distinct, reducer, limit, inArrivalOrder);
    }

    public SortSpec<T> withArrivalOrder() {
        return new SortSpec<>(key, settings, codec, distinct, reducer, limit, true);
    }

    /** Whether the user has a say in how any value is stored. */
    public boolean hasUsersCodec() {
        return codec != null || !settings.codecs().isEmpty();
    }

    /** A codec for one running sort. */
    public ElementCodec<T> newCodec() {
        ElementCodec<T> builtIn = ElementCodec.builtIn(settings.codecs(), settings.memory());
        return codec == null ? builtIn : builtIn.forWhole(codec);
    }

    /** Refuses what cannot be refused call by call, because the calls may come in any order. */
    public SortSpec<T> checked() {
        if (inArrivalOrder && distinct == null) {
            throw new IllegalStateException("inArrivalOrder() orders the survivors of distinct(), and this sort has no"
                    + " distinct(). Add it, or leave out inArrivalOrder().");
        }
        return this;
    }
}
