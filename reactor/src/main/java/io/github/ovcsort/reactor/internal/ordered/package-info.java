/** Merges, checks and reorders by key, in memory. */
@NullMarked
package io.github.ovcsort.reactor.internal.ordered;

import org.jspecify.annotations.NullMarked;
