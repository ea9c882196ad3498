package io.github.ovcsort;

/** Which of the elements with one key survives {@code distinct}. */
public enum Keep {
    /** The one that arrived first. */
    FIRST,
    /** The one that arrived last. */
    LAST
}
