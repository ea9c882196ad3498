/** Writes a row for each key, with its count, sums and extremes. */
@NullMarked
package io.github.ovcsort.files.internal.group;

import org.jspecify.annotations.NullMarked;
