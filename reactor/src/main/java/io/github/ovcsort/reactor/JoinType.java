package io.github.ovcsort.reactor;

/** Which elements without a match a join emits, beside the pairs. */
public enum JoinType {
    /** None. */
    INNER,
    /** Those of the left input. */
    LEFT,
    /** Those of the right input. */
    RIGHT,
    /** Those of both inputs. */
    FULL
}
