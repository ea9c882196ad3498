/** Normalized keys: byte strings whose unsigned order is the order of the sort. */
@NullMarked
package io.github.ovcsort.internal.key;

import org.jspecify.annotations.NullMarked;
