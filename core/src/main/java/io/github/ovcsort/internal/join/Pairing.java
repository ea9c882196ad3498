package io.github.ovcsort.internal.join;

import org.jspecify.annotations.Nullable;

/** Makes a result of a join. */
public interface Pairing<L, R, J> {
    J of(@Nullable L left, @Nullable R right);
}
