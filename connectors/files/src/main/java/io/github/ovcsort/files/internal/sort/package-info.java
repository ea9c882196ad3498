/** Sorts, merges, checks and plans files. The other verbs run on this sort. All of it blocks. */
@NullMarked
package io.github.ovcsort.files.internal.sort;

import org.jspecify.annotations.NullMarked;
