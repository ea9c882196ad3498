/** Counts the bytes that a sort allocates. */
@NullMarked
package io.github.ovcsort.bench.allocation;

import org.jspecify.annotations.NullMarked;
