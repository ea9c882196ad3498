package io.github.ovcsort.internal.join;

/**
 * What a join emits.
 *
 * @param pairs whether each match is a result
 * @param matchedLeft whether a left element that has a match is one result, alone
 */
public record JoinRule(boolean pairs, boolean matchedLeft, boolean unmatchedLeft, boolean unmatchedRight) {}
