/** A join's group of equal keys, which is read many times and may spill. */
@NullMarked
package io.github.ovcsort.internal.group;

import org.jspecify.annotations.NullMarked;
