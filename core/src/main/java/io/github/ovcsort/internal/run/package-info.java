/** Sorted sequences of records, in pages and on disk, and the merging of them. */
@NullMarked
package io.github.ovcsort.internal.run;

import org.jspecify.annotations.NullMarked;
