package io.github.ovcsort.reactor;

import org.jspecify.annotations.Nullable;

/**
 * One result of a join: two elements with equal keys, or one that has no match. It has these two parts for good, so
 * it may be built, taken apart and sorted as any record.
 *
 * @param left null if the right element has no match
 * @param right null if the left element has no match, and in a {@link JoinType#SEMI} join
 * @param <L> the type of the left elements
 * @param <R> the type of the right elements
 */
public record Joined<L, R>(@Nullable L left, @Nullable R right) {}
