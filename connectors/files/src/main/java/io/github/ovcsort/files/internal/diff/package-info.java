/** Finds the rows in which two files differ. */
@NullMarked
package io.github.ovcsort.files.internal.diff;

import org.jspecify.annotations.NullMarked;
