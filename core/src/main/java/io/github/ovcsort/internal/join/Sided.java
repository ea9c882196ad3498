package io.github.ovcsort.internal.join;

/** An element of a join, and the input that it came from: {@link JoinKeys#LEFT} or {@link JoinKeys#RIGHT}. */
public record Sided(int side, Object element) {}
