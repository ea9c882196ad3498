/** The inflating hash index, which finds records with equal keys. */
@NullMarked
package io.github.ovcsort.internal.index;

import org.jspecify.annotations.NullMarked;
