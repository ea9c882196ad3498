/** The records of a join of unsorted inputs, and the rules that every join keeps. */
@NullMarked
package io.github.ovcsort.internal.join;

import org.jspecify.annotations.NullMarked;
