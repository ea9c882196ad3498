package io.github.ovcsort.reactor;

import io.github.ovcsort.internal.join.JoinRule;

/** What a join emits. */
public enum JoinType {
    /** The pairs of elements that match. */
    INNER,
    /** The pairs, and the left elements that have no match. */
    LEFT,
    /** The pairs, and the right elements that have no match. */
    RIGHT,
    /** The pairs, and all elements that have no match. */
    FULL,
    /** Each left element that has a match, once, with a null {@link Joined#right}. */
    SEMI,
    /** Each left element that has no match, with a null {@link Joined#right}. */
    ANTI;

    JoinRule rule() {
        return new JoinRule(
                this != SEMI && this != ANTI,
                this == SEMI,
                this == LEFT || this == FULL || this == ANTI,
                this == RIGHT || this == FULL);
    }
}
