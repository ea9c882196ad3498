/** Spill storage: runs as checked blocks, in reusable extents of one file for each directory. */
@NullMarked
package io.github.ovcsort.internal.spill;

import org.jspecify.annotations.NullMarked;
