/** The budget of one sort, the pool that sorts share, and the arithmetic that divides a budget. */
@NullMarked
package io.github.ovcsort.internal.memory;

import org.jspecify.annotations.NullMarked;
